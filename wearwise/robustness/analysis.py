"""The whole robustness analysis of a study."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wearwise.montecarlo.intervals import even, geometric, rounded
from wearwise.montecarlo.limits import MOST_SEARCHED_INSPECTIONS, checked_model
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.results import Result
from wearwise.montecarlo.search import DEFAULT_TRIALS, curve_plan
from wearwise.montecarlo.tally import BLOCK
from wearwise.plans import Plan, part_of, run_plan
from wearwise.robustness.answers import answers_of
from wearwise.robustness.bands import uncertainty_plan
from wearwise.robustness.choice import late_intervals, lateness_of, robust_choice
from wearwise.robustness.comparisons import comparisons_plan, replay_plan
from wearwise.robustness.policies import policies_plan
from wearwise.robustness.results import Robustness
from wearwise.robustness.sensitivity import sensitivity_plan
from wearwise.robustness.variants import Bench, Variant
from wearwise.study.schema import Study

_VARIANT_TRIALS = 1000
# A heavy study gets fewer histories by default, since there are hundreds of variants.
_EVENTS_PER_VARIANT = 5_000_000
_VARIANTS = 400
_GRID_POINTS = 36


def analyse(
    study: Study,
    *,
    intervals: Sequence[float] | None = None,
    trials: int | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> Robustness:
    """Scenarios, sensitivity, uncertainty bands, the robust interval and other policies.

    `trials` is the number of histories for each variant of the study. By default it is 1,000,
    or as few as 250 for a heavy study, and the analysis chooses its own intervals.
    """
    return run_plan(robustness_plan(study, intervals, trials, seed), threads)


def robustness_plan(
    study: Study,
    intervals: Sequence[float] | None = None,
    trials: int | None = None,
    seed: int = 1,
    result: Result | None = None,
) -> Plan[Robustness]:
    """`result` is a finished run of this study, whose best interval is then the one examined."""
    model = check_analysis(study, intervals, trials, seed)
    if result is None:
        nominal_plan = curve_plan(study, intervals, DEFAULT_TRIALS, seed)
        result = yield from part_of(nominal_plan, 0.05, "Finding the best interval")
    study = study.model_copy(update={"objective": result.deciding_objective})
    examined = result.recommended.interval
    grid = {*(intervals or _grid(study, model.typical_life, result)), examined or 0} - {0}
    affordable = _EVENTS_PER_VARIANT / model.effort(list(grid)) // BLOCK * BLOCK
    trials = trials or int(np.clip(affordable, BLOCK, _VARIANT_TRIALS))
    bench = Bench(study, examined, tuple(sorted(map(float, grid))), range(trials), seed)
    (nominal,) = yield from bench.curves([Variant(study)], "Simulating the study as given", 0)

    # There are few of these variants, so they can afford the histories of an ordinary run.
    precise = replace(bench, histories=range(max(trials, min(5 * trials, DEFAULT_TRIALS))))
    comparisons = yield from comparisons_plan(precise, 0.1)
    replayable = any(each.kind == "crisp" and each.scenarios for each in comparisons)
    replay = (yield from replay_plan(bench)) if replayable else None
    late = {examined or bench.intervals[-1], *late_intervals(examined, study.clock).values()}
    late_bench = replace(precise, intervals=tuple(sorted(late)))
    (late_curve,) = yield from late_bench.curves([Variant(study)], "Inspecting late", 0)

    answers = answers_of(study)
    sensitivity = yield from sensitivity_plan(bench, answers, nominal, 0.1)
    uncertainty = yield from uncertainty_plan(bench, answers, nominal, 0.5)
    tried = None if result.automatic else [point.interval or 0 for point in result.intervals]
    policies = yield from policies_plan(bench, result, tried, 0.25)
    return Robustness(
        objective=study.objective,
        regret_unit=bench.regret_unit,
        interval=examined,
        intervals=bench.intervals,
        nominal=nominal,
        comparisons=comparisons,
        replay=replay,
        sensitivity=sensitivity,
        uncertainty=uncertainty,
        robust=robust_choice(bench, nominal, uncertainty, lateness_of(late_bench, late_curve)),
        policies=policies,
        trials=trials,
        seed=seed,
    )


def check_analysis(
    study: Study, intervals: Sequence[float] | None, trials: int | None, seed: int
) -> Model:
    """Raise `InputError`, stating the limit, if the analysis is too large."""
    fewest = BLOCK if trials is None else trials
    return checked_model(study, intervals, fewest, seed, variants=_VARIANTS)


def _grid(study: Study, life: float, result: Result) -> set[float]:
    """Wide enough for the variants' optima, and finer round the study's own."""
    best, clock = result.recommended.interval or life / 2, study.clock
    grid = even(min(2 * max(life, best), study.mission), _GRID_POINTS, clock)
    step = grid[0]
    floor = study.mission / MOST_SEARCHED_INSPECTIONS
    shortest = max(min(step / 2, best / 3), floor)
    close = [rounded(step / 2 * n, clock, 6) for n in range(3, 2 * len(grid), 2)]
    wanted = {
        *grid,
        *(interval for interval in close if best / 2 < interval < 1.2 * best),
        *(geometric(shortest, 4 * step, 1.25, clock) if max(best, floor) < 4 * step else ()),
    }
    return {rounded(shortest, clock), *(interval for interval in wanted if interval >= floor)}
