"""The probabilities that a state's likelihoods amount to, as the simulation will use them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from elicitation.interviews.distributions import axis_of
from elicitation.interviews.rules.inference import (
    check_samples,
    place_in,
    reading_a_draft,
    values_to_plot,
)
from elicitation.interviews.rules.repair_outcomes import name_outcome, outcomes_of
from elicitation.studies.models import StateRow
from elicitation.studies.progress import findings_of
from elicitation.studies.rows import StudyRows, read
from wearwise.arrays import Floats
from wearwise.documents import Axis, Bars, Chart, Line, colour
from wearwise.documents.palette import GREY
from wearwise.errors import InputError
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.study import schema

MOST_REPAIRS_SHOWN = 31
POINTS = 21
HEIGHT = 280
PROBABILITY = Axis("Probability", range=(0, 1), percent=True)


def build(rows: StudyRows, query: Mapping[str, Any]) -> dict[str, Any]:
    place = place_in(rows.states, query.get("state"), -1)
    if place < 0:
        raise InputError("That state is no longer part of the study.")
    state = rows.states[place]
    return {"charts": RepairPlots(rows, state).charts(), "id": f"repair-{state.pk}-plot-"}


class RepairPlots:
    def __init__(self, rows: StudyRows, state: StateRow) -> None:
        self.rows, self.state = rows, state
        self.rules = [rule for rule in rows.repair_rules if rule.state_id == state.pk]
        if not self.rules:
            raise InputError("The probabilities appear once a likelihood has been given.")
        document = rows.document()
        with reading_a_draft():
            for finding in findings_of(document):
                if finding.severity == "error" and finding.location[:2] == ("repair", "factors"):
                    raise InputError(finding.message)
            self.repair = schema.Repair.model_validate(document["repair"])
            check_samples(self.repair.operators)

    def charts(self) -> list[Chart]:
        named = {level.factor_id for rule in self.rules for level in self.rows.conditions(rule)}
        drawn = [
            place
            for place, row in enumerate(self.rows.repair_factors)
            if row.pk in named and read(row, "source", "kind") == "drawn"
        ]
        return [self._by_count(), *map(self._by_drawn_factor, drawn)]

    def _by_count(self) -> Chart:
        limit = read(self.rows.study, "replace_after_repairs")
        repairs = MOST_REPAIRS_SHOWN if limit is None else min(limit, MOST_REPAIRS_SHOWN)
        table = self._probabilities(self.repair, repairs)
        series, title = self._series(table), "How a repair turns out"
        sentence = "The likelihoods, scaled to add up to 100 %."
        if any(factor.source.kind == "drawn" for factor in self.repair.factors):
            sentence += " What differs from repair to repair is averaged."
        if len(table) == 1:
            names, shares, colours = zip(*series, strict=True)
            bar = Bars("Probability", names, np.ravel(shares), horizontal=True, colours=colours)
            return Chart(title, sentence, PROBABILITY, Axis(""), [bar], height=HEIGHT)
        counts = [str(done) for done in range(len(table))]
        if len(table) < repairs:
            counts[-1] += "+"
        bars = [Bars(name, counts, shares, paint) for name, shares, paint in series]
        x = Axis("Repairs done before")
        return Chart(title, sentence, x, PROBABILITY, bars, height=HEIGHT, bars="stack")

    def _by_drawn_factor(self, place: int) -> Chart:
        factor = self.repair.factors[place]
        values = values_to_plot(factor, POINTS)
        table = np.full((len(values), len(self.rows.states) + 1), np.nan)
        for row, value in enumerate(values):
            only = {"kind": "discrete", "values": [value], "weights": [1]}
            source = {"kind": "drawn", "distribution": only}
            factors = list(self.repair.factors)
            factors[place] = schema.RepairFactor.model_validate(dict(factor) | {"source": source})
            repair = self.repair.model_copy(update={"factors": tuple(factors)})
            with suppress(InputError):  # A value that never occurs needs no rule.
                table[row] = self._probabilities(repair, 1)[0]
        series = self._series(table)
        return Chart(
            f"Against {factor.name}",
            "For a component’s first repair.",
            Axis(axis_of(self.rows.repair_factors[place])),
            PROBABILITY,
            [
                Bars(name, list(factor.sets), shares, paint)
                if factor.categorical
                else Line(name, values, shares, paint)
                for name, shares, paint in series
            ],
            height=HEIGHT,
            bars="stack",
        )

    def _probabilities(self, repair: schema.Repair, repairs: int) -> Floats:
        """Of a study that has no more than this takes, since the rest may not be known yet."""
        states = tuple(schema.State(name=row.name, failure_rate=0) for row in self.rows.states)
        parts: dict[str, Any] = {"states": states, "repair": repair}
        study = schema.Study.model_construct(**parts, replace_after_repairs=repairs)
        return outcome_probabilities(study, self.state.name)

    def _series(self, table: Floats) -> list[tuple[str, Floats, str]]:
        """The name, column and colour of each outcome that has a rule, from best to worst."""
        used = {rule.outcome_id for rule in self.rules}
        series = []
        for outcome in outcomes_of(self.rows, self.state):
            if (outcome.pk if outcome else None) in used:
                place = self.rows.states.index(outcome) if outcome else -1
                paint = colour(place) if outcome else GREY
                series.append((name_outcome(self.state, outcome), table[:, place], paint))
        return series
