"""What the robustness charts share."""

from collections.abc import Iterable, Sequence

from wearwise.documents import Axis
from wearwise.report.curves import axis_showing
from wearwise.report.terms import interval_text, with_unit
from wearwise.robustness import Robustness
from wearwise.study.schema import Objective, Study


def choice_text(study: Study, interval: float | None) -> str:
    return "No inspections" if interval is None else interval_text(interval, study.clock)


def interval_axis(study: Study, analysis: Robustness) -> Axis:
    longest = analysis.intervals[-1]
    return axis_showing(analysis.interval or longest, longest, study.clock.unit)


def value_axis(study: Study, objective: Objective, curves: Iterable[Sequence[float]]) -> Axis:
    """Very short intervals soar, and would flatten all that matters, so they run off the top."""
    top = max(_headroom(values) for values in curves) or 1
    if objective == "cost":
        return Axis(with_unit("Cost over the mission", study.currency), range=(0, top))
    return Axis("Unavailability", percent=True, range=(0, top))


def _headroom(values: Sequence[float]) -> float:
    least = min(values)
    return max(1.25 * max(values[values.index(least) :]), min(1.6 * least, 1.1 * max(values)))
