"""One outage of an asset, as steps of the compiled walk: who is replaced, and what it all takes."""

from typing import Any

import numpy as np

from wearwise.assets.walk.machine import (
    COST,
    DISCOUNTED_SPAN,
    DOWNTIME,
    FAILURES,
    HIDDEN,
    INSPECTIONS,
    REPAIRS,
    REPLACEMENTS,
    SPAN,
    Machine,
    Room,
)
from wearwise.compiled import row_of, step
from wearwise.montecarlo.component import (
    CORRECTIVE,
    INSPECTION,
    PREVENTIVE,
    REPAIR,
    RUNNING,
    Component,
)
from wearwise.montecarlo.wear import Wear, renew, repair

_NOBODY = -1


@step
def take_outage(
    machine: Machine, components: Component, room: Room, now: float, is_stop: bool
) -> float:
    """Do what the modes call for, and return when that ends. Only a planned stop pays for one."""
    for index in range(len(room.parts)):
        room.parts[index].replaced_for, room.parts[index].duration = _NOBODY, 0.0
    for index in range(len(room.modes) - 1, -1, -1):  # backwards, so that the first listed wins
        mode = room.modes[index]
        if (mode.call == PREVENTIVE) | (mode.call == CORRECTIVE):
            room.parts[mode.part].replaced_for = index
    in_turn = longest = 0.0
    for index in range(len(room.modes)):
        mode = room.modes[index]
        part = room.parts[mode.part]
        if part.replaced_for != _NOBODY and part.replaced_for != index:
            mode.call = RUNNING
        _price_work(row_of(components, index), room.wears[index], mode)
        part.duration += mode.duration
        in_turn, longest = in_turn + mode.duration, max(longest, part.duration)
    work = longest if machine.at_once else in_turn
    length = is_stop * machine.stop_duration + work
    finish = min(now + length, machine.mission)
    within = (finish - now) / length if finish < now + length else 1.0
    overhead = is_stop * machine.stop_duration * within
    _charge(machine, room.totals[len(room.modes)], is_stop * machine.stop_cost, overhead, now)
    room.totals[len(room.modes), INSPECTIONS] += is_stop
    share = within * work / in_turn if in_turn > 0 else 0.0
    for index in range(len(room.modes)):
        mode = room.modes[index]
        if mode.counted and (mode.inspected or mode.call != RUNNING):
            totals = room.totals[index]
            _charge(machine, totals, mode.cost, mode.duration * share, now - mode.origin)
            totals[INSPECTIONS] += mode.inspected
            totals[REPAIRS] += mode.call == REPAIR
            totals[REPLACEMENTS] += mode.call == PREVENTIVE
        if mode.call == REPAIR:
            repair(row_of(components, index), room.wears[index])
        elif room.parts[mode.part].replaced_for != _NOBODY:
            count_failure(machine, room, index, now)
            renew(row_of(components, index), room.wears[index])
            if mode.counted and machine.enough < np.inf:
                count_span(machine, room.totals[index], finish - mode.origin)
                mode.origin, mode.counted = finish, finish < machine.enough
    return finish


@step
def count_failure(machine: Machine, room: Room, index: int, now: float) -> None:
    """Count a mode's failure, if it has one, and the time for which it went unnoticed."""
    mode, totals = room.modes[index], room.totals[index]
    if mode.failed_at < now and mode.counted:
        hidden = now - mode.failed_at
        totals[HIDDEN] += hidden
        worth = _worth(machine, mode.failed_at - mode.origin)
        totals[COST] += hidden * machine.hidden_prices[index] * worth
    totals[FAILURES] += mode.failed_at <= now and mode.counted
    mode.failed_at = np.inf


@step
def count_span(machine: Machine, totals: Any, length: float) -> None:
    """Add to the time that a row of the totals covers."""
    rate = machine.discount
    totals[SPAN] += length
    totals[DISCOUNTED_SPAN] += -np.expm1(-rate * length) / rate if rate > 0 else length


@step
def _price_work(component: Component, wear: Wear, mode: Any) -> None:
    mode.duration = mode.inspected * component.durations[INSPECTION]
    mode.cost = mode.inspected * component.costs[INSPECTION]
    if mode.call == REPAIR:
        mode.duration += component.repair_durations[wear.reported]
        mode.cost += component.repair_costs[wear.reported]
    elif mode.call != RUNNING:
        mode.duration += component.durations[mode.call]
        mode.cost += component.costs[mode.call]


@step
def _charge(machine: Machine, totals: Any, cost: float, downtime: float, delay: float) -> None:
    totals[COST] += (cost + downtime * machine.downtime_cost) * _worth(machine, delay)
    totals[DOWNTIME] += downtime


@step
def _worth(machine: Machine, delay: float) -> float:
    """What a cost of 1 counts for when it lies this far ahead."""
    return float(np.exp(-machine.discount * delay)) if machine.discount > 0 else 1.0
