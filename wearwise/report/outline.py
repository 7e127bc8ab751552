"""The report as a whole: a summary that stands alone, then the evidence, then the assumptions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from wearwise.documents import (
    Block,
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
from wearwise.formatting import count
from wearwise.montecarlo.results import Detail, Result
from wearwise.report import curves, mission
from wearwise.report.assumptions import assumptions, model_tables, repetition
from wearwise.report.decision import Decision, decide
from wearwise.report.tables import options_table, results_table
from wearwise.report.terms import interval_text, mission_text
from wearwise.study.schema import Study

NO_REVIEW = Callout(
    "This report was made from a study file, which does not record whether the expert agreed.",
    "info",
    "Expert review unknown",
)


@dataclass(frozen=True)
class Section:
    key: str
    """Its anchor on a page."""
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Supplement:
    """What a further analysis adds: notes on the first page, and sections of its own."""

    summary: Sequence[Block] = ()
    sections: Sequence[Section] = ()
    options: Sequence[str] = ()
    """Those of `wearwise report` that add it."""


@dataclass(frozen=True)
class Report:
    study: Study
    result: Result
    detail: Detail
    standing: Sequence[Callout] = (NO_REVIEW,)
    """Whether the expert agreed, and whether the study has changed since."""
    origin: Sequence[tuple[str, str]] = ()
    """Labels and values that say where the study came from."""
    supplements: Sequence[Supplement] = ()

    @cached_property
    def decision(self) -> Decision:
        return decide(self.study, self.result)

    def curve(self) -> Chart:
        """The chart that the decision rests on."""
        return replace(curves.objective_chart(self.study, self.result), height=330)

    def summary(self) -> list[Block]:
        """What follows the decision's own words and figures on the first page."""
        decision = self.decision
        return [
            *decision.cautions,
            *self.standing,
            *(block for supplement in self.supplements for block in supplement.summary),
            *([decision.trade_off] if decision.trade_off else []),
            options_table(self.study, self.result),
        ]

    def provenance(self) -> str:
        return " · ".join(text for _, text in self.origin)

    def basis(self) -> str:
        lives = count(self.result.trials, "history", "histories")
        return (
            "These figures rest on an expert’s judgement of how the component wears, fails and is "
            f"repaired. From those answers, {lives} of {mission_text(self.study)} each were "
            "simulated at every interval. The confidence band covers the simulation’s own "
            "randomness, not any error in the answers."
        )

    def sections(self) -> list[Section]:
        """All that follows the curves of unavailability and cost."""
        study, result, detail = self.study, self.result, self.detail
        causes = [curves.causes_chart(study, result), curves.events_chart(study, result)]
        over_time = [
            mission.unavailability_over_time(study, detail),
            mission.state_probabilities(study, detail),
            mission.sample_life(study, detail),
            mission.cost_spread(study, detail),
        ]
        policy = "without inspections"
        if detail.interval is not None:
            policy = f"inspecting every {interval_text(detail.interval, study.clock)}"
        return [
            Section("causes", "Where the downtime comes from", causes),
            Section("mission", f"What to expect, {policy}", over_time),
            *(section for supplement in self.supplements for section in supplement.sections),
            Section("assumptions", "Assumptions", assumptions(study)),
            Section("repeat", "To repeat this result", [self._repetition()]),
        ]

    def document(self) -> Document:
        """For the PDF."""
        study, result, decision = self.study, self.result, self.decision
        both = [curves.unavailability_chart(study, result), curves.cost_chart(study, result)]
        blocks: list[Block] = [
            Heading(decision.headline),
            *map(Paragraph, filter(None, [decision.reason, " ".join(decision.savings)])),
            decision.figures,
            *self.summary(),
            self.curve(),
            Paragraph(self.basis(), muted=True),
            PageBreak(),
            Heading("How the interval matters"),
            *both,
        ]
        for section in self.sections():
            blocks += [Heading(section.title), *section.blocks]
        subtitle = f"Inspection interval report · {self.provenance()}".removesuffix(" · ")
        return Document(study.name, blocks, subtitle=subtitle, summary_page=True)

    def tables(self) -> list[Table]:
        """For the workbook. The first, with every result, is also the CSV."""
        study, result, detail = self.study, self.result, self.detail
        notes = [block for block in self.summary() if isinstance(block, Callout)]
        about = [
            ("Study", study.name),
            ("Decision", self.decision.sentence),
            *((note.title, note.text) for note in notes),
            *self._repetition().items,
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
            options_table(study, result),
            chart_table(mission.unavailability_over_time(study, detail)),
            chart_table(mission.state_probabilities(study, detail)),
            chart_table(mission.sample_life(study, detail)),
            chart_table(mission.cost_spread(study, detail)),
            *tables_of(Document("", added)),
            *model_tables(study),
        ]

    def _repetition(self) -> Facts:
        options = [option for supplement in self.supplements for option in supplement.options]
        return repetition(self.study, self.result, self.detail, self.origin, options)
