"""The comparisons with other conditions, other rules and other policies."""

from functools import partial

import numpy as np

from wearwise.documents import (
    GREY,
    Axis,
    Bars,
    Block,
    Chart,
    Column,
    Layer,
    Line,
    Paragraph,
    Points,
    Table,
)
from wearwise.documents.palette import BLUE
from wearwise.formatting import count, number, percent
from wearwise.montecarlo.results import Life
from wearwise.report.robustness.axes import choice_text, interval_axis, value_axis
from wearwise.report.terms import with_unit
from wearwise.robustness import Robustness
from wearwise.robustness.results import Comparison, Replay
from wearwise.study.schema import Study

EXPLANATIONS = {
    "crisp": "Fuzzy rules blend neighbouring levels; crisp ones use only the level that fits best.",
    "scatter": "With scatter, each component draws its own times from the expert’s ranges.",
}


def comparisons(study: Study, analysis: Robustness) -> list[Block]:
    blocks: list[Block] = []
    for comparison in analysis.comparisons:
        if not comparison.scenarios:
            blocks.append(Paragraph(f"{comparison.title}: {comparison.sentence}"))
            continue
        blocks.append(_comparison_chart(study, analysis, comparison))
        if comparison.kind == "crisp" and analysis.replay:
            blocks.append(_replay_chart(study, analysis.replay))
    return blocks or [Paragraph("With no factors, ageing or repairs, there is nothing to compare.")]


def _comparison_chart(study: Study, analysis: Robustness, comparison: Comparison) -> Chart:
    x, objective = analysis.intervals, analysis.objective
    curves = [scenario.curve.values(objective) for scenario in comparison.scenarios]
    lines: list[Layer] = []
    dots: list[Layer] = []
    for colour, (scenario, values) in enumerate(zip(comparison.scenarios, curves, strict=True)):
        lines.append(Line(scenario.name, x, values[:-1], colour))
        if scenario.best is not None:
            least = [values[x.index(scenario.best)]]
            dots.append(
                Points(f"Best: {scenario.name}", [scenario.best], least, colour, None, False)
            )
    return Chart(
        comparison.title,
        f"{EXPLANATIONS.get(comparison.kind, '')} {comparison.sentence}".lstrip(),
        interval_axis(study, analysis),
        value_axis(study, objective, curves),
        [*lines, *dots],
    )


def _replay_chart(study: Study, replay: Replay) -> Chart:
    """Up to the first replacement, after which the two histories part."""
    lives = {"Fuzzy rules": replay.fuzzy, "Crisp rules": replay.crisp}
    return Chart(
        "One history replayed",
        "Age speed is how fast the component wears: 1 in the nominal conditions, and 0 during an "
        f"outage. {replay.sentence}",
        Axis(f"Time ({study.clock.unit})"),
        Axis("Age speed", from_zero=True),
        [
            Line(name, *_speeds(life), colour, steps=True)
            for colour, (name, life) in enumerate(lives.items())
        ],
    )


def _speeds(life: Life) -> tuple[list[float], list[float]]:
    end = min(life.first_replacement or np.inf, life.times[-1])
    starts, waits = np.array(life.times[:-1]), np.diff(life.times)
    shown = (waits > 1e-9 * end) & (starts < end)
    speeds = (np.diff(life.ages)[shown] / waits[shown]).tolist()
    return [*starts[shown].tolist(), end], [*speeds, *speeds[-1:]]


def policies(study: Study, analysis: Robustness) -> list[Block]:
    found, by_cost = analysis.policies, analysis.objective == "cost"
    listed = [found.expert, *found.alternatives]
    names = ["The expert’s", *(f"Alternative {n}" for n in range(1, len(listed)))]
    cost = with_unit("Cost over the mission", study.currency)
    search = "All" if found.exhaustive else "A local search tried"
    table = Table(
        "The policies, each at its own best interval",
        [
            "Policy",
            "At an inspection",
            Column("Interval", numeric=True),
            Column("Unavailability", percent),
            Column(cost, partial(number, figures=3)),
        ],
        [
            [
                name,
                each.description,
                choice_text(study, each.interval),
                each.unavailability,
                each.cost,
            ]
            for name, each in zip(names, listed, strict=True)
        ],
        note=f"{search} {count(found.tried, 'policy', 'policies')}"
        f"{' were tried' if found.exhaustive else ''}. The expert may have reasons that the study "
        "does not hold, such as spare parts: ask before changing the policy.",
        highlight=[int(found.beaten)],
    )
    bars = Bars(
        cost if by_cost else "Unavailability",
        names,
        [each.cost if by_cost else each.unavailability for each in listed],
        horizontal=True,
        colours=[GREY, *[BLUE] * len(found.alternatives)],
    )
    chart = Chart(
        "The expert’s policy and the best others",
        found.sentence,
        Axis(bars.name, percent=not by_cost, from_zero=True),
        Axis(""),
        [bars],
        height=90 + 40 * len(listed),
    )
    return [chart, table]
