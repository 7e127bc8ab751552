"""Finds answers that are valid, but cannot mean what the expert said."""

import numpy as np

from wearwise.formatting import count, significant
from wearwise.study.findings import FindingLog
from wearwise.study.forms import Draft
from wearwise.study.regions import centroid_of, corners_of, is_linear, membership, reach_of
from wearwise.study.terms import clock_of, figure, name_of, spoken

# A range that moves a time by less than this share only trims a foot.
_SLIGHT = 0.05
_SAMPLES = 501


def warn_of_short_lives(draft: Draft, log: FindingLog) -> None:
    """A rate above 1 an hour is usually a mean life, typed where its inverse belongs."""
    if draft["clock"]["kind"] != "time":
        return
    for index, state in enumerate(draft["states"]):
        if (rate := state["failure_rate"] or 0) <= 1:
            continue
        length, unit = (3600 / rate, "second") if rate > 60 else (60 / rate, "minute")
        log.warn(
            ("states", index, "failure_rate"),
            f"A failure rate of {figure(rate)} an hour gives the state {name_of(state['name'])} "
            f"a mean life of {count(significant(length, 2), unit)}. If a life of {figure(rate)} h "
            f"was meant, the rate is {1 / rate:.3g}.",
        )


def warn_of_cut_times(draft: Draft, log: FindingLog) -> None:
    """A transition time counts only as far as the range holds it."""
    ageing, clock = draft["ageing"], clock_of(draft)
    low, high = ageing["range"] or (0, 0)
    used = {rule["then"] for rule in ageing["rules"]}
    for name, shape in ageing["sets"].items():
        if name not in used or shape is None or is_linear(shape):
            continue
        left, *_, right = corners_of(shape)
        if left == right or not max(left, low) < high < reach_of([shape]):
            continue
        times = np.linspace(max(left, low), high, _SAMPLES)
        if not (degrees := membership(shape, times)).any():
            continue
        whole, cut = centroid_of(shape), float(np.average(times, weights=degrees))
        if cut < (1 - _SLIGHT) * whole:
            log.warn_instead(
                ("ageing", "sets", name),
                f"The range of the transition times ends at {spoken(high, clock, 2)}, and "
                f"{name_of(name)} is cut off there: it counts as {spoken(cut, clock, 2)}, not "
                f"{spoken(whole, clock, 2)}. Widen the range to "
                f"{spoken(reach_of([shape]), clock)}.",
            )
