"""The simulation as plain calls, run on this process's threads."""

from collections.abc import Sequence

from wearwise.montecarlo.detail import DETAIL_TRIALS, detail_plan
from wearwise.montecarlo.results import Detail, Result
from wearwise.montecarlo.search import DEFAULT_TRIALS, curve_plan
from wearwise.plans import run_plan
from wearwise.study.schema import Study
from wearwise.study.systems import ageing_system, repair_system


def simulate(
    study: Study,
    intervals: Sequence[float],
    *,
    trials: int = DEFAULT_TRIALS,
    seed: int = 1,
    threads: int | None = None,
) -> Result:
    """Simulate `trials` histories at each of the intervals, given in the study's clock unit.

    The same seed gives the same numbers on any number of threads; None uses every core.
    """
    return run_plan(curve_plan(study, [float(each) for each in intervals], trials, seed), threads)


def optimise(
    study: Study, *, trials: int = DEFAULT_TRIALS, seed: int = 1, threads: int | None = None
) -> Result:
    """Search for the best interval, and confirm it on `trials` fresh histories."""
    return run_plan(curve_plan(study, None, trials, seed), threads)


def examine(
    study: Study, interval: float | None, *, trials: int = DETAIL_TRIALS, seed: int = 1
) -> Detail:
    """Follow one interval, in the clock's unit, over the mission. None is running to failure."""
    return run_plan(detail_plan(study, interval, trials, seed), threads=1)


def warm_up(study: Study | None = None) -> None:
    """Compile the kernels, or load them from the cache, so that the first run is quick.

    Given a study, do so too for the shapes and operators of its own rules.
    """
    from wearwise.examples import load_example

    simulate(load_example("circuit-breaker"), [1000], trials=2, threads=1)
    if study is None:
        return
    repaired = {rule.state for rule in study.repair.rules}
    systems = [repair_system(study, state)[0] for state in repaired]
    if study.ageing.rules:
        systems.append(ageing_system(study))
    for system in systems:
        system.explain({each.name: each.low for each in system.inputs})
