"""An asset prepared for simulation, and the call of the compiled walk."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from wearwise.arrays import Floats
from wearwise.assets.schema import Asset
from wearwise.assets.walk.kernel import walk
from wearwise.assets.walk.machine import COLUMNS, MODE, PART, Machine, Room
from wearwise.assets.walk.stacks import stacked
from wearwise.montecarlo.component import Component
from wearwise.montecarlo.course import Conditions, room_for
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.paths import draw_paths
from wearwise.montecarlo.streams import FACTORS
from wearwise.montecarlo.wear import WEAR
from wearwise.study.schema import Study


def study_within(asset: Asset, study: Study) -> Study:
    """A mode's study with what the asset replaces, and without what does not apply in one."""
    states = tuple(state.model_copy(update={"interval_factor": 1}) for state in study.states)
    changes = {
        "mission": asset.mission,
        "objective": asset.objective,
        "discount_rate": asset.yearly_discount,
        "retired_at_end": not asset.long_run,
        "schedule": "calendar",
        "current_interval": None,
        "first_interval_factor": None,
        "states": states,
    }
    return study.model_copy(update=changes)


def machine_of(asset: Asset, positions: Sequence[int]) -> Machine:
    """For the modes at these positions, as written."""
    clock, modes = asset.clock, [asset.modes[position] for position in positions]
    parts = [mode.part for mode in modes]
    return Machine(
        mission=float(asset.mission),
        parts=np.array([parts.index(part) for part in parts], dtype=np.int64),
        hidden_prices=np.array([mode.study.downtime_cost / clock.hour for mode in modes], float),
        downtime_cost=asset.downtime_cost / clock.hour,
        stop_duration=float(asset.stop.duration * clock.hour),
        stop_cost=float(asset.stop.cost),
        at_once=asset.work == "at_once",
        discount=math.log1p(asset.yearly_discount) / clock.year,
    )


def stackable(component: Component, quantiles: int | None = None) -> Component:
    """The component in a form that padding leaves as it is, with so many thresholds a state."""
    thresholds = component.thresholds
    if quantiles:
        thresholds = thresholds.repeat(quantiles // thresholds.shape[1], axis=1)
    # With no progress, the last state never ends, and the padded ones after it are never reached.
    return component._replace(rates=np.append(component.rates[:-1], 0.0), thresholds=thresholds)


def walk_histories(
    asset: Asset,
    models: Sequence[Model],
    machines: Machine,
    components: Component,
    plans: Sequence[Sequence[float]],
    seed: int,
    histories: range,
) -> tuple[Floats, Floats]:
    """The sums and the squares that `kernel.walk` gives, for the modes that `models` stand for."""
    count, shape = len(models), (len(machines.parts), len(plans))
    intervals = np.array(plans, dtype=float)
    sums, squares = np.zeros((*shape, count + 1, COLUMNS)), np.zeros((*shape, COLUMNS))
    room = Room(
        np.zeros(count, WEAR),
        np.zeros(count, WEAR),
        np.zeros(count, MODE),
        np.zeros(count),
        np.zeros(count, PART),
        np.zeros((count + 1, COLUMNS)),
    )
    for batch, own in _batches(asset, models, float(np.max(machines.mission)), seed, histories):
        conditions, courses = stacked(own), stacked([room_for(each) for each in own])
        ends = batch.start, batch.stop
        walk(machines, components, conditions, courses, intervals, seed, ends, room, sums, squares)
    return sums, squares


def _batches(
    asset: Asset, models: Sequence[Model], mission: float, seed: int, histories: range
) -> Iterator[tuple[range, list[Conditions]]]:
    """The histories a few at a time, with each mode's conditions.

    A factor's stream of random numbers goes by its name, so all modes see one course of it.
    """
    names = list(dict.fromkeys(each.name for mode in asset.modes for each in mode.study.factors))
    processes = []
    for model in models:
        own = model.ageing.processes
        streams = [names.index(model.study.factors[each - FACTORS].name) for each in own.streams]
        processes.append(own._replace(streams=FACTORS + np.array(streams, dtype=np.int64)))
    # The busiest path goes first, since it decides how many histories fit into a batch.
    order = sorted(range(len(models)), key=lambda index: -models[index].ageing.effort)
    while histories:
        batch, drawn = histories, {}
        for index in order:
            paths = draw_paths(processes[index], mission, seed, batch)
            batch = batch[: len(paths.first) - 1]
            drawn[index] = Conditions(paths.first, paths.starts, models[index].ageing.along(paths))
        yield batch, [drawn[index] for index in range(len(models))]
        histories = histories[len(batch) :]
