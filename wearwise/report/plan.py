"""The simulations behind a report. A run and the command share them, and so agree exactly."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from wearwise.advice.planning import advice_plan
from wearwise.advice.results import Advice
from wearwise.montecarlo.detail import DETAIL_TRIALS, detail_plan
from wearwise.montecarlo.results import Detail, Result
from wearwise.montecarlo.search import curve_plan
from wearwise.plans import Answer, Plan, part_of
from wearwise.study.schema import Study

ADVICE_SHARE = 0.6


def advised_plan(
    study: Study, intervals: Sequence[float] | None, trials: int, seed: int, quick: bool = False
) -> Plan[tuple[Advice, Result, Detail]]:
    """The advice, the curve of the model as written, and the advice followed over the mission.

    `intervals` and `trials` are for the model as written; the advice chooses its own. A preview
    has the key "advice" and, once that is settled, "result".
    """
    advising = advice_plan(study, seed, quick)
    advice = yield from _previewed(advising, ADVICE_SHARE, lambda early: {"advice": early})
    settled = advice.model_dump(mode="json", exclude={"samples", "groups"})
    result = yield from _previewed(
        curve_plan(study, intervals, trials, seed),
        1 - ADVICE_SHARE,
        lambda early: {"advice": settled, "result": early},
    )
    detail = yield from _followed(study, advice.interval, trials, seed)
    return advice, result, detail


def report_plan(
    study: Study, intervals: Sequence[float] | None, trials: int, seed: int
) -> Plan[tuple[Result, Detail]]:
    """With no advice: the curve of the model as written, and its optimum over the mission."""
    result = yield from curve_plan(study, intervals, trials, seed)
    detail = yield from _followed(study, result.recommended.interval, trials, seed)
    return result, detail


def _followed(study: Study, interval: float | None, trials: int, seed: int) -> Plan[Detail]:
    closer_look = detail_plan(study, interval, min(trials, DETAIL_TRIALS), seed)
    return part_of(closer_look, 0, "Following one interval over the mission")


def _previewed(plan: Plan[Answer], share: float, wrap: Callable[[Any], Any]) -> Plan[Answer]:
    """Like `part_of`, but it keeps each round's label, and passes its preview through `wrap`."""

    def wrapped(preview: Callable[[list[Any]], Any]) -> Callable[[list[Any]], Any]:
        return lambda results: wrap(preview(results))

    try:
        step = next(plan)
        while True:
            preview = wrapped(step.preview) if step.preview else None
            step = plan.send((yield replace(step, share=step.share * share, preview=preview)))
    except StopIteration as end:
        answer: Answer = end.value
        return answer
