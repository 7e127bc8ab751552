"""Reading a curve: its best interval, the window round it, and a verdict in words."""

import math
from collections.abc import Sequence
from typing import Protocol

from wearwise.formatting import duration, exact, percent
from wearwise.montecarlo.results import Optimum, Point, Verdict
from wearwise.study.schema import Clock, Objective, Study

WINDOW = 0.05
# Inspection pays if it saves this share of running to failure, and more than the noise.
LEAST_SAVING = 0.005
_STANDARD_ERRORS = 2
# A window whose ends differ by this factor leaves nothing to optimise.
_FLAT_RATIO = 4


class Measured(Protocol):
    """A point of a curve, however roughly known."""

    def value(self, objective: Objective) -> float: ...


def without_inspections(study: Study) -> str:
    """What having no inspections comes to, such as "running to failure"."""
    if study.replace_at_age:
        return "replacing on age alone"
    return "never testing" if study.hidden_failures else "running to failure"


def best_index(curve: Sequence[Measured], objective: Objective) -> int:
    """The index of the least objective; among equals, of the longest interval."""
    return min(range(len(curve)), key=lambda index: (curve[index].value(objective), -index))


def window_indexes(curve: Sequence[Measured], objective: Objective) -> tuple[int, int]:
    first = last = best_index(curve, objective)
    ceiling = curve[first].value(objective) * (1 + WINDOW)
    while first > 0 and curve[first - 1].value(objective) <= ceiling:
        first -= 1
    while last + 1 < len(curve) and curve[last + 1].value(objective) <= ceiling:
        last += 1
    return first, last


def clearly_better(point: Point, other: Point, objective: Objective) -> bool:
    """Whether `point` beats `other` by more than the noise and the least saving.

    The errors are combined as if independent, which is cautious on shared histories.
    """
    noise = _STANDARD_ERRORS * math.hypot(point.error(objective), other.error(objective))
    saving = other.value(objective) - point.value(objective)
    return saving > max(noise, LEAST_SAVING * other.value(objective))


def optimum_of(
    curve: Sequence[Point],
    run_to_failure: Point,
    objective: Objective,
    clock: Clock,
    search_winner: Point | None = None,
    uninspected: str = "running to failure",
) -> Optimum:
    """The curve's best interval for one objective, with its window and verdict.

    `search_winner` is the point, on this curve, that other histories found best. `uninspected`
    names what having no inspections comes to.
    """
    intervals = [point.interval or math.inf for point in curve]
    best = best_index(curve, objective)
    first, last = window_indexes(curve, objective)
    all_alike = len(curve) > 1 and last - first + 1 == len(curve)
    every, within = duration(intervals[best], clock), percent(WINDOW)
    window = f"{exact(intervals[first])} to {exact(intervals[last])} {clock.unit}"

    verdict: Verdict
    if not run_to_failure.value(objective) and not any(p.value(objective) for p in curve):
        verdict, sentence = "flat", f"The curve is flat: the {objective} is zero at every interval."
    elif not clearly_better(curve[best], run_to_failure, objective):
        verdict = "inspection_does_not_pay"
        sentence = (
            f"Inspection does not pay: no interval tried gives a clearly lower {objective} than "
            f"{uninspected}."
        )
    elif len(curve) == 1:
        verdict = "edge"
        sentence = f"Only {every} was tried. Try more intervals to find the least {objective}."
    elif best in (0, len(curve) - 1) and not all_alike:
        verdict = "edge"
        sentence = (
            f"The best lies at the edge: the {objective} is least at {every}, the "
            f"{'shortest' if best == 0 else 'longest'} interval tried, and a "
            f"{'shorter' if best == 0 else 'longer'} one may be better still."
        )
    elif all_alike or intervals[last] >= _FLAT_RATIO * intervals[first]:
        verdict = "flat"
        sentence = (
            f"The curve is flat: the {objective} is least at {every}, but any interval from "
            f"{window} is within {within} of that."
        )
    else:
        verdict = "optimum"
        sentence = f"The {objective} is least when inspecting every {every}. " + (
            f"Any interval from {window} is within {within} of that."
            if first < last
            else f"The neighbouring intervals are more than {within} worse."
        )

    confirmed = None
    if search_winner is not None:
        confirmed = not clearly_better(curve[best], search_winner, objective)
        if not confirmed and verdict != "inspection_does_not_pay":
            sentence += " The search first favoured another interval; more histories would help."
    return Optimum(
        interval=intervals[best],
        window=(intervals[first], intervals[last]),
        verdict=verdict,
        sentence=sentence,
        confirmed=confirmed,
    )
