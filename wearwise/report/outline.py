"""The report as a whole: a summary that stands alone, then the evidence, then the assumptions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeGuard

from wearwise.advice.results import Advice, Alternative, Outlook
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
    Table,
    chart_table,
    tables_of,
)
from wearwise.formatting import count, money
from wearwise.montecarlo.results import Detail, Result
from wearwise.report import curves
from wearwise.report.advice import charts, evidence, policies
from wearwise.report.advice.decision import advised_decision, basis, departing_decision
from wearwise.report.advice.tables import alternatives_table, groups_table
from wearwise.report.advice.words import length_text
from wearwise.report.approval import Approved
from wearwise.report.assumptions import assumptions, model_tables
from wearwise.report.decision import Decision, decide
from wearwise.report.repetition import repetition
from wearwise.report.sections import Section, Supplement
from wearwise.report.tables import options_table, results_table
from wearwise.report.terms import interval_text, mission_text, where_simulated
from wearwise.report.written import mission_charts, written_price_section, written_section
from wearwise.study.schema import Study

__all__ = ["Report", "Section", "Supplement"]

NO_REVIEW = Callout(
    "This report was made from a study file, which does not record whether the expert agreed.",
    "info",
    "Expert review unknown",
)
SEE_ASSUMPTIONS = (
    " Where the study is silent, assumptions were made: see “What the advice assumes”."
)
NOT_APPROVED = Callout("No manager has decided on this advice.", "info", "Not yet approved")


@dataclass(frozen=True)
class Report:
    """It leads with `advice` or, where there is none, with the optimum of the model as written."""

    study: Study
    result: Result
    detail: Detail
    standing: Sequence[Callout] = (NO_REVIEW,)
    """Whether the expert agreed, and whether the study has changed since."""
    origin: Sequence[tuple[str, str]] = ()
    """Labels and values that say where the study came from."""
    supplements: Sequence[Supplement] = ()
    advice: Advice | None = None
    approved: Approved | None = None
    tried_price: float | None = None
    """The price of an hour of downtime, where `advice` has been repriced at a reader's wish."""
    awaits_approval: bool = False

    @cached_property
    def decision(self) -> Decision:
        """The advice or, where a manager has decided otherwise, that decision."""
        if self.advice and self.departure and self.approved:
            return departing_decision(self.study, self.advice, self.departure, self.approved)
        if self.advice:
            return advised_decision(self.study, self.advice)
        return decide(self.study, self.result)

    @cached_property
    def departure(self) -> Outlook | None:
        """What a manager chose instead of the advice, while that decision stands."""
        advice, approved = self.advice, self.approved
        if not (advice and approved) or approved.lapsed or self.tried_price is not None:
            return None
        chosen = next((each for each in advice.curve if each.interval == approved.interval), None)
        return None if approved.interval == advice.interval else chosen

    @property
    def better_policy(self) -> Alternative | None:
        return policies.better_policy(self.advice) if self.advice else None

    def curve(self) -> Chart:
        """The chart that the decision rests on."""
        if self.advice:
            return charts.decision_chart(self.study, self.advice, self.departure)
        return replace(curves.objective_chart(self.study, self.result), height=330)

    def alerts(self, printed: bool = False) -> list[Callout]:
        """What must be read with the headline: a grave doubt, a trial price, an approval.

        A page shows a missing approval as a badge; a `printed` report needs a note.
        """
        alerts = [note for note in self._notes() if _is_grave(note)]
        if self.tried_price is not None:
            alerts.append(self._trial(self.tried_price))
        if printed and self.awaits_approval:
            alerts.append(NOT_APPROVED)
        return [*alerts, *([self.approved.callout()] if self.approved else [])]

    def summary(self) -> list[Block]:
        """What follows the decision's own words and figures on the first page."""
        study, advice, trade_off = self.study, self.advice, self.decision.trade_off
        notes = [note for note in self._notes() if not _is_grave(note)]
        if advice is None:
            return [*notes, *([trade_off] if trade_off else []), options_table(study, self.result)]
        groups = [groups_table(study, advice)] if advice.groups else []
        return [*notes, alternatives_table(study, advice, self.departure), *groups]

    def assumed(self) -> list[Block]:
        """What the advice took for granted where the study was silent."""
        if self.advice is None or not self.advice.assumptions:
            return []
        return [Heading("What the advice assumes", 2), Bullets(self.advice.assumptions)]

    def provenance(self) -> str:
        return " · ".join(text for _, text in self.origin)

    def basis(self) -> str:
        if self.advice:
            return basis(self.advice)
        lives = count(self.result.trials, "history", "histories")
        return (
            "These figures rest on an expert’s judgement of how the component wears, fails and is "
            f"repaired. From those answers, {lives} of {mission_text(self.study)} each were "
            f"simulated {where_simulated(self.result)}. The confidence band covers the "
            "simulation’s own randomness, not any error in the answers."
        )

    def sections(self) -> list[Section]:
        """All that follows the curves of downtime and cost."""
        study, advice, result = self.study, self.advice, self.result
        added = [section for supplement in self.supplements for section in supplement.sections]
        if advice is None:
            causes = [curves.causes_chart(study, result), curves.events_chart(study, result)]
            body = [
                Section("causes", "Where the downtime comes from", causes),
                written_price_section(study, result),
                self._mission(),
                *added,
            ]
        else:
            groups = [evidence.groups_section(study, advice)] if advice.groups else []
            written = written_section(study, advice, result)
            body = [
                *policies.task_section(study, advice),
                evidence.price_section(study, advice),
                *groups,
                *added,
                written,
                self._mission(),
            ]
        return [
            *body,
            Section("assumptions", "Assumptions", [*self.assumed(), *assumptions(study)]),
            Section("repeat", "To repeat this result", [self.repetition()]),
        ]

    def document(self) -> Document:
        """For the PDF."""
        study, result, decision = self.study, self.result, self.decision
        if self.advice:
            both = list(charts.curve_charts(study, self.advice).values())
        else:
            both = [curves.unavailability_chart(study, result), curves.cost_chart(study, result)]
        blocks: list[Block] = [
            Heading(decision.headline),
            *map(Paragraph, filter(None, [decision.reason, " ".join(decision.savings)])),
            *self.alerts(printed=True),
            decision.figures,
            *self.summary(),
            replace(self.curve(), height=270) if self.advice else self.curve(),
            Paragraph(self.basis() + (SEE_ASSUMPTIONS if self.assumed() else ""), muted=True),
            PageBreak(),
            Heading("How the interval matters"),
            *both,
        ]
        for section in self.sections():
            blocks += [Heading(section.title), *section.blocks]
        subtitle = f"Inspection interval report · {self.provenance()}".removesuffix(" · ")
        return Document(study.name, blocks, subtitle=subtitle, summary_page=True)

    def tables(self) -> list[Table]:
        """The report's numbers as plain tables. The first, with every result, is the CSV."""
        study, result = self.study, self.result
        notes = [block for block in (*self.alerts(), *self.summary()) if isinstance(block, Callout)]
        about = [
            ("Study", study.name),
            ("Decision", self.decision.sentence),
            *((note.title, note.text) for note in notes),
            *self.repetition().items,
        ]
        added = [
            block
            for supplement in self.supplements
            for section in supplement.sections
            for block in section.blocks
        ]
        return [
            results_table(study, result),
            Table("Decision", ["Item", "Value"], about),
            alternatives_table(study, self.advice) if self.advice else options_table(study, result),
            *map(chart_table, mission_charts(study, self.detail)),
            *tables_of(Document("", added)),
            *model_tables(study),
        ]

    def repetition(self) -> Facts:
        """What is needed to get the same report again."""
        options = [option for supplement in self.supplements for option in supplement.options]
        if self.tried_price is not None:
            options.append(f"--downtime-cost {self.tried_price:.12g}")
        command = "report" if self.advice else "optimize"
        return repetition(self.study, self.result, self.detail, self.origin, options, command)

    def _notes(self) -> list[Block]:
        added = [block for supplement in self.supplements for block in supplement.summary]
        return [*self.decision.cautions, *self.standing, *added]

    def _trial(self, price: float) -> Callout:
        study = self.study
        own = "puts no price on it"
        if study.downtime_cost:
            own = f"has {money(study.downtime_cost, study.currency, 12)}"
        text = (
            f"This is the advice for the least cost if an hour of downtime is worth "
            f"{money(price, study.currency, 12)}. The study {own}, and is unchanged."
        )
        return Callout(text, "info", "Trying another price")

    def _mission(self) -> Section:
        interval, clock = self.detail.interval, self.study.clock
        verb, noun = ("test", "test") if self.study.hidden_failures else ("inspect", "inspection")
        policy = f"without {noun}s"
        if interval is not None:
            write = length_text if self.advice else interval_text
            policy = f"{verb}ing every {write(interval, clock).removeprefix('1 ')}"
        policy += " as advised" if self.departure else ""
        title = "The model over its mission" if self.advice else "What to expect"
        return Section("mission", f"{title}, {policy}", mission_charts(self.study, self.detail))


def _is_grave(block: Block) -> TypeGuard[Callout]:
    return isinstance(block, Callout) and block.tone == "danger"
