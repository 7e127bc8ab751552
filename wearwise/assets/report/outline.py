"""An asset's report as a whole: a summary that stands alone, the evidence, the assumptions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from wearwise.assets.report import answers, charts, tables
from wearwise.assets.report.decision import basis, decision_of
from wearwise.assets.results import AssetAdvice, PlanOutlook
from wearwise.assets.schema import Asset
from wearwise.documents import (
    Block,
    Bullets,
    Callout,
    Chart,
    Document,
    Facts,
    Heading,
    PageBreak,
    Paragraph,
    Sheet,
    to_csv,
    to_pdf,
    to_xlsx,
)
from wearwise.report.approval import Approved
from wearwise.report.decision import Decision
from wearwise.report.outline import NOT_APPROVED
from wearwise.report.sections import Section

_MODES_ON_PAGE_ONE = 6
NO_REVIEW = Callout(
    "This report was made from an asset file, which does not record whether the experts agreed.",
    "info",
    "Expert review unknown",
)


@dataclass(frozen=True)
class AssetReport:
    """It leads with the advised plan or, where a manager chose another, with that."""

    asset: Asset
    advice: AssetAdvice
    standing: Sequence[Callout] = (NO_REVIEW,)
    """Whether the experts agreed, and whether the asset has changed since."""
    reviews: Sequence[Block] = ()
    """The review of each mode's study, in full."""
    origin: Sequence[tuple[str, str]] = ()
    """Labels and values that say where the asset came from."""
    approved: Approved | None = None
    departure: PlanOutlook | None = None
    """The plan that stands approved, where it is not the advised one."""
    awaits_approval: bool = False

    @property
    def plan(self) -> PlanOutlook:
        return self.departure or self.advice.plan

    @cached_property
    def decision(self) -> Decision:
        return decision_of(self.asset, self.advice, self.departure)

    def curve(self) -> Chart:
        """The chart that stands beside the decision."""
        return charts.timeline_chart(self.asset, self.plan)

    def alerts(self, printed: bool = False) -> list[Callout]:
        """What must be read with the headline. A page shows a missing approval as a badge."""
        alerts = [note for note in self._notes() if note.tone == "danger"]
        if printed and self.awaits_approval:
            alerts.append(NOT_APPROVED)
        return [*alerts, *([self.approved.callout()] if self.approved else [])]

    def summary(self) -> list[Block]:
        """What follows the decision's own words and figures on the first page."""
        notes = [note for note in self._notes() if note.tone != "danger"]
        return [tables.packages_table(self.asset, self.plan), *notes]

    def assumed(self) -> list[Block]:
        return [Heading("What the advice assumes", 2), Bullets(self.advice.assumptions)]

    def provenance(self) -> str:
        return " · ".join(text for _, text in self.origin)

    def basis(self) -> str:
        return basis(self.asset, self.advice)

    def sections(self) -> list[Section]:
        asset, advice, plan = self.asset, self.advice, self.plan
        shares: list[Block] = [
            charts.shares_chart(asset, advice, plan),
            tables.shares_table(asset, advice, plan),
            tables.events_table(asset, plan),
        ]
        others: list[Block] = [
            *self._plans(),
            charts.stops_chart(asset, advice.objective, advice.by_base, advice.plan),
            charts.modes_chart(asset, advice.objective, dict(enumerate(advice.by_mode))),
        ]
        return [
            Section("shares", "Where the cost and downtime come from", shares),
            Section("plans", "Other plans", others),
            *([Section("reviews", "The experts’ reviews", self.reviews)] if self.reviews else []),
            Section("assumptions", "Assumptions", self._assumptions()),
            Section("repeat", "To repeat this result", [self.repetition()]),
        ]

    def repetition(self) -> Facts:
        """What is needed to get the same report again."""
        advice = self.advice
        return Facts(
            [
                *self.origin,
                ("Command", f"wearwise plan ASSET --seed {advice.seed} --output report.pdf"),
                ("Plans simulated on the whole asset", f"{advice.plans_tried:,}"),
                ("Engine version", str(advice.engine_version)),
            ]
        )

    def document(self) -> Document:
        """For the PDF."""
        decision, timeline = self.decision, [self.curve()]
        fits = len(self.asset.modes) <= _MODES_ON_PAGE_ONE
        blocks: list[Block] = [
            Heading(decision.headline),
            *map(Paragraph, filter(None, [decision.reason, " ".join(decision.savings)])),
            *self.alerts(printed=True),
            decision.figures,
            *self.summary(),
            *(timeline if fits else []),
            Paragraph(self.basis(), muted=True),
            PageBreak(),
            *([] if fits else timeline),
        ]
        for section in self.sections():
            blocks += [Heading(section.title), *section.blocks]
        subtitle = f"Inspection plan report · {self.provenance()}".removesuffix(" · ")
        return Document(self.asset.name, blocks, subtitle=subtitle, summary_page=True)

    def workbook(self) -> list[Sheet]:
        """The summary is rounded as the report is; other sheets keep every digit."""
        asset, decision = self.asset, self.decision
        why = " ".join([decision.reason, *decision.savings])
        summary: list[Block] = [
            Heading(asset.name),
            Facts([("Decision", decision.headline), ("Why", why)]),
            *self.alerts(printed=True),
            decision.figures,
            *self.summary(),
            Paragraph(self.basis()),
            Heading("To repeat this result", 2),
            self.repetition(),
        ]
        return [
            Sheet("Summary", summary, rounded=True),
            Sheet("Plan", [tables.schedule_table(asset, self.plan)]),
            Sheet("Other plans", self._plans()),
            *([Sheet("Reviews", self.reviews)] if self.reviews else []),
            Sheet("Asset", self._assumptions()),
        ]

    def _plans(self) -> list[Block]:
        asset, advice = self.asset, self.advice
        unnamed = any(plan.interval and tables.is_long(asset, plan) for plan in advice.plans)
        intervals = [tables.intervals_table(asset, advice)] if unnamed else []
        return [tables.plans_table(asset, advice), *intervals]

    def _notes(self) -> list[Callout]:
        return [*self.standing, *self.decision.cautions]

    def _assumptions(self) -> list[Block]:
        asset = self.asset
        described = [Paragraph(asset.description)] if asset.description else []
        return [*described, answers.asset_facts(asset), answers.modes_table(asset), *self.assumed()]


WRITERS: dict[str, Callable[[AssetReport], bytes]] = {
    "pdf": lambda report: to_pdf(report.document()),
    "xlsx": lambda report: to_xlsx(report.workbook()),
    "csv": lambda report: to_csv(tables.schedule_table(report.asset, report.plan)),
}
"""A report as the bytes of a file, by the file's suffix."""
