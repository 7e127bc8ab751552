"""What was learnt, as tables and charts for a page or a report."""

import math

from wearwise.documents import (
    Axis,
    Block,
    Bullets,
    Callout,
    Chart,
    Column,
    Heading,
    Line,
    Points,
    Table,
)
from wearwise.documents.palette import INK
from wearwise.formatting import TimeUnit, count, percent, time_unit
from wearwise.learning import wording
from wearwise.learning.prior import END_OF_RANGE
from wearwise.learning.results import Check, Learning, Shares
from wearwise.study.schema import Study

_MODELS = {
    "expert": "The expert alone",
    "markov": "Records alone, with no memory (Markov)",
    "learnt": "As learnt",
    "own_pace": "As learnt, with each unit’s own pace",
}


def summary_of(study: Study, learning: Learning) -> list[Block]:
    """The verdict, each state's time in a sentence, and what becomes of the advice."""
    verdicts, advice = (
        wording.verdict_sentences(learning),
        wording.advice_sentences(study, learning),
    )
    conflict = bool(wording.conflict_sentence(learning))
    blocks: list[Block] = [Callout(" ".join(verdicts), "warning" if conflict else "info")]
    if times := wording.time_sentences(study, learning):
        blocks.append(Bullets(times))
    blocks += [Callout(caution, "warning") for caution in wording.cautions_of(learning)]
    if advice:
        blocks.append(Callout(" ".join(advice[1:]), "info", advice[0].removesuffix(".")))
    return blocks


def details_of(study: Study, learning: Learning) -> list[Block]:
    blocks: list[Block] = [numbers_table(study, learning)]
    if learning.shares:
        blocks.append(shares_chart(study, learning, learning.shares))
    if learning.check:
        blocks.append(check_table(learning.check))
    if notes := assumptions_of(learning):
        blocks += [Heading("What was assumed", 2), Bullets(notes)]
    return blocks


def assumptions_of(learning: Learning) -> list[str]:
    return list(filter(None, [*learning.notes, wording.pace_sentence(learning)]))


def numbers_table(study: Study, learning: Learning, *, in_clock_unit: bool = False) -> Table:
    """Times are in the calendar's terms, unless `in_clock_unit`."""
    clock, conflicts = study.clock, []
    rows: list[list[str]] = []
    plain = in_clock_unit or clock.kind == "operations"
    each, running = (
        ("a year", clock.year) if clock.kind == "time" else ("in a million operations", 1e6)
    )
    sources = ("expert", "records", "both")[: 2 if learning.records_alone else 3]
    for key, state, own in wording.comparisons(learning):
        if key == "time":
            unit = TimeUnit(clock.unit, 1) if plain else wording.unit_for(own, study)
            label, size = f"Mean time, {unit.name}", unit.size
        elif key == "spread":
            label, size = "Spread", 1
        else:
            label, size = f"Failures {each}", 1 / running
        conflicts += [len(rows)] * (own.verdict == "conflict")
        figures = [
            wording.estimate(getattr(own, source), size, 4 * (in_clock_unit and key == "time"))
            for source in sources
        ]
        figures[0] += ", assumed" * (key == "spread" and state.spread_assumed)
        rows.append([label, state.name, *figures, wording.VERDICTS[own.verdict]])
    headings = (
        "The pool" if learning.pooled else "The expert",
        "The records alone",
        "Both together",
    )[: len(sources)]
    return Table(
        "The expert, the records, and both",
        ["Number", "State", *headings, "Verdict"],
        rows,
        "In brackets, the range that holds 9 chances in 10. They conflict where the first two "
        "ranges do not meet, and records are too few where theirs is the wider. The spread is how "
        "much like units differ, as a share of the mean time.",
        conflicts,
    )


def shares_chart(study: Study, learning: Learning, shares: Shares) -> Chart:
    unit = time_unit(max(shares.ages), study.clock)
    ages = [age / unit.size for age in shares.ages]
    name = "Records alone" if learning.records_alone else "Both together"
    layers: list[Line | Points] = []
    columns: list[Column | str] = []
    values = []
    for index, state in enumerate(learning.states):
        expert, learnt, found = (
            [row[index] for row in rows] for rows in (shares.expert, shares.learnt, shares.found)
        )
        layers += [
            Line(f"{state.name}: the expert", ages, expert, index, dash=True, legend=False),
            Line(f"{state.name}: {name.lower()}", ages, learnt, index, legend=False),
            Line(
                f"{state.name}: 90 % range",
                *_whiskers(ages, found, shares.inspections),
                index,
                legend=False,
            ),
            Points(state.name, ages, found, index),
        ]
        kinds = ("found", "the expert", name.lower())
        columns += [Column(f"{state.name}: {kind}", _whole_percent) for kind in kinds]
        values += [found, expert, learnt]
    blank = [math.nan] * len(ages)  # these two only explain the kinds of line
    layers += [Line("The expert", ages, blank, INK, dash=True), Line("As learnt", ages, blank, INK)]
    axis = f"{'Age' if shares.since_new else 'Time since first seen'} ({unit.name})"
    title = "The share of each state by age"
    return Chart(
        title,
        "Dots are what inspections found, with their 90 % ranges. Lines are what was predicted "
        "for those inspections.",
        Axis(axis, from_zero=True, figures=3),
        Axis("Share of inspections", percent=True, range=(-0.03, 1.05), figures=2),
        layers,
        Table(
            title,
            [
                Column(axis, lambda age: f"{age:,.3g}" if age < 1000 else f"{age:,.0f}"),
                "Inspections",
                *columns,
            ],
            list(zip(ages, shares.inspections, *values, strict=True)),
        ),
        height=380,
    )


def _whiskers(
    ages: list[float], found: list[float], counts: list[int]
) -> tuple[list[float], list[float]]:
    """One broken line through Wilson's interval of each share."""
    xs, ys = [], []
    for age, share, inspections in zip(ages, found, counts, strict=True):
        pull = END_OF_RANGE**2 / inspections
        middle, reach = share + pull / 2, math.sqrt(pull * share * (1 - share) + pull**2 / 4)
        xs += [age] * 3
        ys += [(middle - reach) / (1 + pull), (middle + reach) / (1 + pull), math.nan]
    return xs, ys


def check_table(check: Check) -> Table:
    """A unit's own pace has a row only where it made a difference."""
    scores = check.scores
    if scores[-1].model_dump(exclude={"model"}) == scores[-2].model_dump(exclude={"model"}):
        scores = scores[:-1]
    return Table(
        "Forecasts for units that were left out",
        [
            "Model",
            Column("Error (Brier score)", lambda score: f"{score:.3f}"),
            Column("Chance given to the finding", _whole_percent),
            Column("Changes foreseen", lambda changes: f"{changes:,.{int(changes < 10)}f}"),
            Column("Changes within the 90 % range", _whole_percent),
        ],
        [
            [_MODELS[s.model], s.brier, math.exp(s.log_score), s.changes_foreseen, s.covered]
            for s in scores
        ],
        f"A fifth of {count(check.units, 'unit')} was left out of the fit at a time, and each "
        f"inspection forecast from the unit’s earlier records: {check.inspections:,} in all, with "
        f"{count(check.changes_found, 'change')} of state. A lower error is better. The chance is "
        "a geometric mean. Far more than 90 % within the range means that forecasts are too vague.",
    )


def _whole_percent(share: float) -> str:
    return percent(round(share, 2))
