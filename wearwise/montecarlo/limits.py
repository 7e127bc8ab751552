"""The largest simulations accepted. Anything larger is refused before work starts."""

import math
from collections.abc import Sequence

from wearwise.errors import InputError
from wearwise.montecarlo.model import Model
from wearwise.study.schema import Study

FEWEST_TRIALS, MOST_TRIALS = 2, 10_000_000
MOST_INTERVALS = 1_000
MOST_SEED = 2**63 - 1
MOST_INSPECTIONS = 200_000
# For intervals that Wearwise chooses itself, of which there are dozens at a time.
MOST_SEARCHED_INSPECTIONS = 50_000
MOST_LIVES = 200_000
MOST_EVENTS_PER_HISTORY = 10_000_000
MOST_EVENTS = 100_000_000_000
# The size of an automatic search, for the limits only: about this many intervals near the life.
_SEARCH_INTERVALS = 100
_SAMPLE = (
    "With this many factors, these ageing operators or Gaussian times are slow to compute "
    "exactly: set the operators' number of samples, to 101 for example."
)


def check_request(
    study: Study, intervals: Sequence[float] | None, trials: int, seed: int = 1
) -> None:
    """Raise `InputError`, stating the limit, if the simulation cannot be run."""
    checked_model(study, intervals, trials, seed)


def checked_model(
    study: Study,
    intervals: Sequence[float] | None,
    trials: int,
    seed: int,
    variants: int = 1,
) -> Model:
    """The study's model, or `InputError` if the simulation would pass a limit.

    `variants` is the number of such simulations to come.
    """
    if not FEWEST_TRIALS <= trials <= MOST_TRIALS:
        raise InputError(
            f"The number of histories must be from {FEWEST_TRIALS} to {MOST_TRIALS:,}, "
            f"not {trials:,}."
        )
    if not 0 <= seed <= MOST_SEED:
        raise InputError(f"The seed must be a whole number from 0 to {MOST_SEED:,}, not {seed}.")
    if intervals is not None:
        check_interval_count(len(intervals))
        for interval in intervals:
            _check_interval(study, interval, "An interval")
    if study.current_interval:
        _check_interval(study, study.current_interval, "The interval used today")
    model = Model(study)
    if model.lives_per_mission > MOST_LIVES:
        raise InputError(
            f"The component would fail about {model.lives_per_mission:.2g} times in a mission; "
            f"the limit is {MOST_LIVES:,}. Check the failure rates, or shorten the mission."
        )
    searched = max(model.typical_life / 4, study.mission / 10_000)
    effort = model.effort(intervals or [searched] * _SEARCH_INTERVALS)
    for events, limit, subject, remedy in (
        (effort, MOST_EVENTS_PER_HISTORY, "Each history", "a shorter mission"),
        (effort * trials * variants, MOST_EVENTS, "This simulation", "fewer histories"),
    ):
        if events > limit:
            raise InputError(
                f"{subject} would take about {events:.2g} events; the limit is {limit:,}. "
                + (_SAMPLE if model.ageing.slow else f"Ask for {remedy} or longer intervals.")
            )
    return model


def check_interval_count(count: float) -> None:
    if not 1 <= count <= MOST_INTERVALS:
        raise InputError(f"Give from 1 to {MOST_INTERVALS:,} intervals, not {count:,.6g}.")


def _check_interval(study: Study, interval: float, subject: str) -> None:
    unit = study.clock.unit
    if not (math.isfinite(interval) and interval > 0):
        raise InputError(f"{subject} must be a finite number above 0, not {interval:g}.")
    if study.clock.kind == "operations" and interval != round(interval):
        raise InputError(f"{subject} must be a whole number of operations, not {interval:g}.")
    if study.mission / interval > MOST_INSPECTIONS:
        raise InputError(
            f"{subject} of {interval:g} {unit} is too short: the limit is {MOST_INSPECTIONS:,} "
            f"inspections in a mission, one every {study.mission / MOST_INSPECTIONS:g} {unit}."
        )
