"""One plan of an asset over its mission, with the studies as they are written."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.assets.model import machine_of, stackable, study_within, walk_histories
from wearwise.assets.results import PlanResult, Share
from wearwise.assets.schema import Asset
from wearwise.assets.walk.machine import COST, DOWNTIME, FAILURES, HIDDEN, SPAN
from wearwise.assets.walk.stacks import stacked
from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.montecarlo.limits import checked_model
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.search import DEFAULT_TRIALS
from wearwise.plans import Plan, Round, run_plan
from wearwise.text import quoted

MOST_EVERY = 10**9
_EVENTS_A_PIECE = 2_000_000
_MOST_HISTORIES_A_PIECE = 2_500


def simulate_plan(
    asset: Asset,
    base: float,
    every: Sequence[int],
    *,
    trials: int = DEFAULT_TRIALS,
    seed: int = 1,
    threads: int | None = None,
) -> PlanResult:
    """Simulate a plan: mode `i` is inspected at every multiple of `every[i]` times `base`.

    `base` is in the clock's unit, and 0 in `every` is never. The same seed gives the same numbers
    on any number of threads; None uses every core.
    """
    return run_plan(written_plan(asset, base, every, trials, seed), threads)


def written_plan(
    asset: Asset, base: float, every: Sequence[int], trials: int, seed: int
) -> Plan[PlanResult]:
    """The work behind `simulate_plan`."""
    _check_plan(asset, base, every)
    intervals = [base * each or math.inf for each in every]
    models = [
        _checked(asset, position, min(intervals), trials, seed) for position in range(len(every))
    ]
    quantiles = math.lcm(*(model.component.thresholds.shape[1] for model in models))
    components = stacked([stacked([stackable(model.component, quantiles) for model in models])])
    machines = stacked([machine_of(asset, range(len(models)))])

    def piece(histories: range) -> list[Any]:
        walked = walk_histories(asset, models, machines, components, [intervals], seed, histories)
        return [each[0, 0].tolist() for each in walked]

    effort = sum(model.effort([min(intervals)]) for model in models)
    size = int(np.clip(_EVENTS_A_PIECE / effort, 1, _MOST_HISTORIES_A_PIECE))
    pieces = [partial(piece, range(trials)[at : at + size]) for at in range(0, trials, size)]
    parts = yield Round("Simulating the plan", pieces)
    means, squares = (np.sum(each, axis=0) / trials for each in zip(*parts, strict=True))
    whole = means.sum(axis=0)
    errors = np.sqrt((squares - whole**2).clip(min=0) / (trials - 1))
    *modes, stops = shares_of(means, asset.clock.hour)
    figures = {
        name + suffix: float(table[column] / scale)
        for suffix, table in (("", whole), ("_se", errors))
        for name, column, scale in (
            ("unavailability", DOWNTIME, asset.mission),
            ("cost", COST, 1),
            ("failures", FAILURES, 1),
            ("hidden", HIDDEN, asset.mission),
        )
    }
    settings = {"base": base, "every": every, "trials": trials, "seed": seed}
    return PlanResult.model_validate(settings | figures | {"stops": stops, "modes": modes})


def shares_of(totals: Floats, hour: float) -> list[Share]:
    """From rows of the walk's totals. `hour` is a working hour in their unit of time."""
    totals = totals[:, :SPAN].copy()
    totals[:, [DOWNTIME, HIDDEN]] /= hour
    return [Share(**dict(zip(Share.model_fields, row, strict=True))) for row in totals.tolist()]


def _check_plan(asset: Asset, base: float, every: Sequence[int]) -> None:
    if not (math.isfinite(base) and base > 0):
        raise InputError(f"The base interval must be a finite number above 0, not {base:g}.")
    if asset.clock.kind == "operations" and base != round(base):
        raise InputError(f"The base interval must be a whole number of operations, not {base:g}.")
    if len(every) != len(asset.modes):
        raise InputError(
            f"The asset has {count(len(asset.modes), 'mode')}, and the plan "
            f"{count(len(every), 'number')}. Give one for each of these, in order: "
            f"{', '.join(map(quoted, asset.labels))}."
        )
    for label, each in zip(asset.labels, every, strict=True):
        if not 0 <= each <= MOST_EVERY or each != int(each):
            raise InputError(
                f"The number for {quoted(label)} must be a whole one from 0 (never) to "
                f"{MOST_EVERY:,}, not {each}."
            )


def _checked(asset: Asset, position: int, shortest: float, trials: int, seed: int) -> Model:
    """A mode's model. Every mode is run up to every stop, so the shortest interval is its limit."""
    study = study_within(asset, asset.modes[position].study)
    interval = min(shortest, math.ceil(asset.mission))
    return checked_model(study, [interval], trials, seed, variants=len(asset.modes))
