"""The whole robustness analysis of a study."""

from collections.abc import Sequence

import numpy as np

from wearwise.advice.planning import advice_plan, fleet_of
from wearwise.advice.results import Advice
from wearwise.montecarlo.limits import MOST_INSPECTIONS, checked_model
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.search import DEFAULT_TRIALS
from wearwise.montecarlo.tally import BLOCK
from wearwise.plans import Plan, part_of, run_plan
from wearwise.robustness.choice import robust_choice
from wearwise.robustness.comparisons import comparisons_plan, replay_plan
from wearwise.robustness.policies import policies_of
from wearwise.robustness.regret import READINGS, regrets_plan
from wearwise.robustness.results import Robustness
from wearwise.robustness.sensitivity import sensitivity_plan
from wearwise.robustness.variants import Bench
from wearwise.study.schema import Study

# A heavy study gets fewer histories by default, since there are dozens of variants.
_EVENTS_PER_SCENARIO = 25_000_000
_VARIANTS = 100


def analyse(
    study: Study,
    *,
    intervals: Sequence[float] | None = None,
    trials: int | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> Robustness:
    """What the advice could lose, which answers matter to it, and scenarios.

    Given `intervals` (in the clock's unit), the best of those is examined in place of the advice.
    `trials` is the number of histories for each variant of the study: by default 336, or fewer
    for a heavy study.
    """
    return run_plan(robustness_plan(study, intervals, trials, seed), threads)


def robustness_plan(
    study: Study,
    intervals: Sequence[float] | None = None,
    trials: int | None = None,
    seed: int = 1,
    advice: Advice | None = None,
    result: object = None,
) -> Plan[Robustness]:
    """The plan behind `analyse`.

    `advice` is that of this study and seed, where it is at hand.
    """
    model = check_analysis(study, intervals, trials, seed)
    if advice is None:
        advice = yield from part_of(advice_plan(study, seed), 0.1, "Finding the advice")
    study = study.model_copy(update={"objective": advice.objective})
    fleet = fleet_of(study, min(READINGS, trials or READINGS), seed)
    regrets = yield from regrets_plan(study, fleet, advice, intervals, trials, 0.35)
    examined, grid = regrets.interval, regrets.intervals

    affordable = _EVENTS_PER_SCENARIO / model.effort(grid) // BLOCK * BLOCK
    histories = (
        min(5 * trials, max(trials, DEFAULT_TRIALS))
        if trials
        else int(np.clip(affordable, BLOCK, DEFAULT_TRIALS))
    )
    bench = Bench(study, examined, grid, range(histories), seed, regrets.clearly_worse())
    within_limits = study.mission / grid[0] <= MOST_INSPECTIONS
    comparisons = (yield from comparisons_plan(bench, 0.15)) if within_limits else ()
    replayable = any(each.kind == "crisp" and each.scenarios for each in comparisons)
    replay = (yield from replay_plan(bench)) if replayable else None

    plannable = intervals or [each.interval for each in advice.curve if each.interval]
    sensitivity, trials = yield from sensitivity_plan(bench, fleet, plannable, trials, 0.4)
    uncertainty = regrets.uncertainty(bench)
    return Robustness(
        footing="advice",
        objective=study.objective,
        regret_unit=bench.regret_unit,
        interval=examined,
        intervals=grid,
        nominal=regrets.expected_curve(),
        comparisons=comparisons,
        replay=replay,
        sensitivity=sensitivity,
        uncertainty=uncertainty,
        robust=robust_choice(bench, regrets, uncertainty),
        policies=policies_of(study, advice),
        trials=trials,
        seed=seed,
    )


def check_analysis(
    study: Study, intervals: Sequence[float] | None, trials: int | None, seed: int
) -> Model:
    """Raise `InputError`, stating the limit, if the analysis is too large."""
    fewest = BLOCK if trials is None else trials
    return checked_model(study, intervals, fewest, seed, variants=_VARIANTS)
