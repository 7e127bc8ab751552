"""The simulations behind a report. A run and the command share them, and so agree exactly."""

from collections.abc import Sequence

from wearwise.montecarlo.detail import DETAIL_TRIALS, detail_plan
from wearwise.montecarlo.results import Detail, Result
from wearwise.montecarlo.search import curve_plan
from wearwise.plans import Plan, part_of
from wearwise.study.schema import Study


def report_plan(
    study: Study, intervals: Sequence[float] | None, trials: int, seed: int
) -> Plan[tuple[Result, Detail]]:
    """The curve over intervals, then the recommended policy followed over the mission."""
    result = yield from curve_plan(study, intervals, trials, seed)
    interval = result.recommended.interval
    closer_look = detail_plan(study, interval, min(trials, DETAIL_TRIALS), seed)
    detail = yield from part_of(closer_look, 0, "Following the best policy over the mission")
    return result, detail
