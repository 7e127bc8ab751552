"""What the robustness charts share."""

from collections.abc import Iterable, Sequence
from typing import Any

from wearwise.documents import Axis, Marker
from wearwise.formatting import with_unit
from wearwise.report.scale import Scale
from wearwise.robustness import Robustness
from wearwise.robustness.variants import interval_words
from wearwise.study.schema import Objective, Study

_WIDEST_EVEN_AXIS = 20


def choice_text(study: Study, interval: float | None) -> str:
    return "No inspections" if interval is None else interval_words(interval, study.clock)


def places(study: Study, analysis: Robustness) -> list[float]:
    """Where the analysis's intervals lie on `interval_axis`."""
    return _scale(study, analysis).along(analysis.intervals)


def interval_axis(study: Study, analysis: Robustness) -> Axis:
    wide = analysis.intervals[-1] > _WIDEST_EVEN_AXIS * analysis.intervals[0]
    return Axis(f"Inspection interval ({_scale(study, analysis).unit.name})", log=wide)


def marker(
    study: Study, analysis: Robustness, name: str, interval: float, **options: Any
) -> Marker:
    scale = _scale(study, analysis)
    return Marker(scale.label(name, interval), x=scale.at(interval), **options)


def _scale(study: Study, analysis: Robustness) -> Scale:
    if analysis.footing == "as_written":  # whose sentences are in working hours
        return Scale.own(study.clock)
    return Scale.suiting(analysis.interval or analysis.intervals[-1] / 4, study.clock)


def value_axis(study: Study, objective: Objective, curves: Iterable[Sequence[float]]) -> Axis:
    """The axis of the objective.

    Very short intervals soar, and would flatten all that matters, so they run off the top.
    """
    top = max(_headroom(values) for values in curves) or 1
    if objective == "cost":
        return Axis(with_unit("Cost over the mission", study.currency), range=(0, top))
    return Axis("Unavailability", percent=True, range=(0, top))


def _headroom(values: Sequence[float]) -> float:
    least = min(values)
    return max(1.25 * max(values[values.index(least) :]), min(1.6 * least, 1.1 * max(values)))
