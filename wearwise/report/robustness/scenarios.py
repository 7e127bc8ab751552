"""The comparisons with other conditions and other rules."""

import numpy as np

from wearwise.documents import (
    Axis,
    Block,
    Chart,
    Layer,
    Line,
    Paragraph,
    Points,
)
from wearwise.montecarlo.results import Life
from wearwise.report.robustness.axes import interval_axis, places, value_axis
from wearwise.report.scale import Scale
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
    x, objective = places(study, analysis), analysis.objective
    curves = [scenario.curve.values(objective) for scenario in comparison.scenarios]
    lines: list[Layer] = []
    dots: list[Layer] = []
    for colour, (scenario, values) in enumerate(zip(comparison.scenarios, curves, strict=True)):
        lines.append(Line(scenario.name, x, values[:-1], colour))
        if scenario.best is not None:
            best = analysis.intervals.index(scenario.best)
            dots.append(
                Points(f"Best: {scenario.name}", [x[best]], [values[best]], colour, None, False)
            )
    return Chart(
        comparison.title,
        f"{EXPLANATIONS.get(comparison.kind, '')} {comparison.sentence}".lstrip(),
        interval_axis(study, analysis),
        value_axis(study, objective, curves),
        [*lines, *dots],
    )


def _replay_chart(study: Study, replay: Replay) -> Chart:
    """The age speed of one history under both kinds of rules.

    It ends at the first replacement, after which the two histories part.
    """
    lives = {"Fuzzy rules": replay.fuzzy, "Crisp rules": replay.crisp}
    speeds = {name: _speeds(life) for name, life in lives.items()}
    scale = Scale.suiting(max(times[-1] for times, _ in speeds.values()), study.clock)
    return Chart(
        "One history replayed",
        "Age speed is how fast the component wears: 1 in the nominal conditions, and 0 during an "
        f"outage. {replay.sentence}",
        Axis(f"Time ({scale.unit.name})"),
        Axis("Age speed", from_zero=True),
        [
            Line(name, scale.along(times), values, colour, steps=True)
            for colour, (name, (times, values)) in enumerate(speeds.items())
        ],
    )


def _speeds(life: Life) -> tuple[list[float], list[float]]:
    end = min(life.first_replacement or np.inf, life.times[-1])
    starts, waits = np.array(life.times[:-1]), np.diff(life.times)
    shown = (waits > 1e-9 * end) & (starts < end)
    speeds = (np.diff(life.ages)[shown] / waits[shown]).tolist()
    return [*starts[shown].tolist(), end], [*speeds, *speeds[-1:]]
