"""The experts' answers side by side: a table in words, and charts that overlay them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from wearwise.documents import Axis, Chart, Line, Table, membership_chart
from wearwise.errors import InputError
from wearwise.experts.topics import Topic, topics_of
from wearwise.formatting import count, number, percent
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.readback.plots import outline_of
from wearwise.readback.spreads import ten_units
from wearwise.readback.wording import describe_rate, describe_top
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.effects import normal_level, normal_time
from wearwise.study.forms import Draft
from wearwise.study.pools import Member
from wearwise.study.regions import middle_of, peak_of, reach_of
from wearwise.study.schema import Study
from wearwise.study.structure import draft_of
from wearwise.study.systems import ageing_system
from wearwise.study.terms import natural_unit, spoken

_EXPERTS_A_PAGE = 3


class Answers:
    """One expert's answers, as they are read back."""

    def __init__(self, study: Study) -> None:
        self.study, self.draft = study, draft_of(study)
        self._system = ageing_system(study) if study.states[1:] else None

    def on(self, topic: Topic) -> str:
        """The answer in brief. A time is that in normal conditions."""
        said = {"time": self._time, "spread": self._spread, "rate": self._rate}
        return said.get(topic.kind, self._repair)(topic.state)

    def usual_time(self, state: int) -> object:
        """The set that was given for normal conditions or, failing one, the inferred time."""
        shape = normal_time(self.draft, self.study.states[state].name)
        return self.time_if(state) if shape is None else shape

    def time_if(self, state: int, factor: Draft | None = None, level: str = "") -> float | None:
        """The typical time, in the clock's unit, with at most one factor off its normal level."""
        assert self._system is not None
        values = {
            each["name"]: peak_of(each, level if each == factor else normal_level(each) or "")
            for each in self.draft["factors"]
            if each["sets"]
        }
        nominal = {each.name: each.nominal for each in self.study.factors}
        time = self._system.infer(nominal | values)[self.study.states[state].name]
        return float(time) if time > 0 else None

    def effect(self, state: int, factor: Draft, level: str) -> str:
        time, usual = self.time_if(state, factor, level), self.time_if(state)
        if time and usual and math.isclose(time, usual, rel_tol=0.01):
            return "no difference"
        return f"about {spoken(time, self.study.clock, 2)}" if time else "–"

    def depends_on(self, state: int, factor: str) -> bool:
        name = self.study.states[state].name
        return any(r.state == name and factor in r.conditions for r in self.study.ageing.rules)

    def _time(self, state: int) -> str:
        shape = self.usual_time(state)
        return "–" if shape is None else describe_top(shape, self.study.clock, 2)

    def _spread(self, state: int) -> str:
        if (spread := self.study.states[state].spread) is None:
            return "not given"
        first, *_, last = ten_units(spread)
        told = f"{percent(first, 2)} to {percent(last, 2)} of the typical time"
        return f"left at the default: {told}" if spread == USUAL_SPREAD else told

    def _rate(self, state: int) -> str:
        given = self.study.states[state]
        usual, low, high = (
            rate is not None and describe_rate(rate, self.study.clock).partition(" (")[0]
            for rate in (given.failure_rate, given.failure_rate_low, given.failure_rate_high)
        )
        bounds = [f"at the {end}, {rate}" for end, rate in (("least", low), ("most", high)) if rate]
        return f"{usual} ({'; '.join(bounds)})" if bounds else str(usual)

    def _repair(self, state: int) -> str:
        try:
            chances = outcome_probabilities(self.study, self.study.states[state].name)
        except InputError as error:
            return str(error)
        ways = ["back to"] * state + ["back to the start of"] + ["on to"] * len(chances[0])
        pairs = zip(ways, self.study.states, strict=False)
        names = [*(f"{way} “{each.name}”" for way, each in pairs), "no change"]
        first, last = (
            ", ".join(
                f"{percent(chance, 2)} {name}"
                for name, chance in zip(names, row, strict=True)
                if chance >= 0.005
            )
            for row in (chances[0], chances[-1])
        )
        later = f"After {count(len(chances) - 1, 'repair')}"
        return first if first == last else f"At first: {first}.\n{later}: {last}."


def answers_table(members: Sequence[Member]) -> Table:
    """A row for each topic, and for each level of each factor that anyone says matters."""
    study, experts = members[0].study, [Answers(member.study) for member in members]
    rows = []
    for topic in topics_of(study):
        rows.append([topic.title(study), *(each.on(topic) for each in experts)])
        if topic.kind == "time":
            rows += _effects(experts, topic.state)
    return Table(
        "The answers side by side",
        ["Question", *(member.name for member in members)],
        rows,
        note="Times are for normal conditions, but for the one factor named. Like units are the "
        "first and the last of ten.",
    )


def in_parts(table: Table, leading: int) -> Iterator[Table]:
    """A table with a column for each expert after its `leading` ones, cut to fit a page."""
    starts = range(leading, len(table.columns), _EXPERTS_A_PAGE)
    for start in starts:
        own = slice(start, start + _EXPERTS_A_PAGE)
        yield Table(
            table.title + (", continued" if start > leading else ""),
            [*table.columns[:leading], *table.columns[own]],
            [[*row[:leading], *row[own]] for row in table.rows],
            table.note if start == starts[-1] else "",
        )


def _effects(experts: Sequence[Answers], state: int) -> Iterator[list[str]]:
    for factor in experts[0].draft["factors"]:
        if not any(each.depends_on(state, factor["name"]) for each in experts):
            continue
        for level in (level for level in factor["sets"] if level != normal_level(factor)):
            told = (each.effect(state, factor, level) for each in experts)
            yield [f"… if {factor['name']} is {level}", *told]


def time_charts(members: Sequence[Member]) -> Iterator[Chart]:
    """For each state but the last, every expert's set for its time in normal conditions."""
    study, experts = members[0].study, [Answers(member.study) for member in members]
    for place, state in enumerate(study.states[:-1]):
        shapes = [each.usual_time(place) for each in experts]
        if None in shapes:
            continue
        end = 1.05 * reach_of(shapes)
        size, unit = natural_unit(max(map(middle_of, shapes)), study.clock)
        yield membership_chart(
            f"How long “{state.name}” lasts",
            f"Time in normal conditions ({unit}s)",
            {
                m.name: outline_of(shape, 0, end, size)
                for m, shape in zip(members, shapes, strict=True)
            },
            sentence="A shape’s top is what the expert said, and its feet are what would still "
            "not surprise them.",
            range=(0, end / size),
        )


def rates_chart(members: Sequence[Member]) -> Chart | None:
    """Every expert's failure rate in each state. None if nobody thinks that it can fail."""
    study = members[0].study
    rates = np.array([[state.failure_rate for state in m.study.states] for m in members])
    if not rates.any():
        return None
    yearly = rates * study.clock.year
    places = range(len(study.states))
    names = [state.name for state in study.states]
    title = "How often it fails in each state"
    return Chart(
        title,
        "The failures that a year in the state would bring. A rate of 0 is not drawn.",
        Axis("State", ticks=dict(zip(places, names, strict=True)), range=(-0.4, len(names) - 0.6)),
        Axis("Failures a year", log=True, figures=2),
        [
            Line(member.name, places, np.where(own > 0, own, np.nan), colour=n, markers=True)
            for n, (member, own) in enumerate(zip(members, yearly, strict=True))
        ],
        Table(
            title,
            ["Failures a year in", *(member.name for member in members)],
            [
                [name, *(number(x, 2) for x in row)]
                for name, row in zip(names, yearly.T, strict=True)
            ],
        ),
        height=260,
    )
