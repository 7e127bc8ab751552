"""The compiled walk through an asset's histories, from one outage to the next."""

from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.assets.walk.machine import COLUMNS, Machine, Room
from wearwise.assets.walk.outages import count_failure, count_span, take_outage
from wearwise.compiled import kernel, row_of, step
from wearwise.montecarlo.component import CORRECTIVE, PREVENTIVE, RUNNING, TIE, Component
from wearwise.montecarlo.course import Conditions, Course, follow
from wearwise.montecarlo.streams import uniform
from wearwise.montecarlo.wear import (
    Wear,
    begin_state,
    choose_streams,
    endure,
    fail,
    inspect,
    install,
    next_change,
    next_failure,
)

# Further apart than any run reaches, so that no two modes or readings share random numbers.
_MODES_APART, _READINGS_APART = 1 << 50, 1 << 40
# The draws that move a stop lie in the first mode's stream of misses, beyond any that those use.
_SLIPS = 1 << 48


@kernel
def walk(
    machines: Machine,
    components: Component,
    conditions: Conditions,
    courses: Course,
    plans: Floats,
    seed: int,
    histories: tuple[int, int],
    room: Room,
    sums: Floats,
    squares: Floats,
) -> None:
    """Walk the histories, from the first up to the second, under each reading and each plan.

    `plans` (plans, modes) holds intervals in the clock's unit, of which an infinite one is never.
    `machines` is stacked by reading, `components` by reading and then mode, and `conditions` and
    `courses` by mode. The totals are added to `sums` (readings, plans, modes + 1, columns), and
    the squares of the whole asset's to `squares` (readings, plans, columns). All plans use common
    random numbers, and all readings common conditions.
    """
    for history in range(histories[0], histories[1]):
        for index in range(len(room.modes)):
            room.modes[index].buckets_per_unit = follow(
                row_of(courses, index),
                row_of(conditions, index),
                history - histories[0],
                row_of(machines, 0).mission,
            )
        for reading in range(len(sums)):
            machine, own = row_of(machines, reading), row_of(components, reading)
            for index in range(len(room.modes)):
                number = history + index * _MODES_APART + reading * _READINGS_APART
                choose_streams(room.wears[index], seed, number)
            for plan in range(len(plans)):
                _begin(machine, own, room, plans[plan])
                _walk_history(machine, own, courses, room)
                _tally(room.totals, sums[reading, plan], squares[reading, plan])


@step
def _tally(totals: Floats, sums: Floats, squares: Floats) -> None:
    """Add a history's totals to the others, and clear them for the next."""
    for column in range(COLUMNS):
        whole = 0.0
        for row in range(len(totals)):
            sums[row, column] += totals[row, column]
            whole += totals[row, column]
            totals[row, column] = 0.0
        squares[column] += whole * whole


@step
def _begin(machine: Machine, components: Component, room: Room, intervals: Floats) -> None:
    for index in range(len(room.modes)):
        install(row_of(components, index), room.wears[index])
        mode = room.modes[index]
        mode.part, mode.failed_at, mode.counted = machine.parts[index], np.inf, True
        mode.origin, mode.interval, mode.planned = 0.0, intervals[index], intervals[index]


@step
def _walk_history(machine: Machine, components: Component, courses: Course, room: Room) -> None:
    tie = machine.mission * TIE
    end, now, number = machine.mission - tie, 0.0, 0
    planned = shortest = _plan_after(room, 0.0)
    due = _slipped(machine, components, room, planned, shortest, number)
    while now < end and (now < machine.enough or _any_counted(room)):
        until = min(max(due, now), machine.mission)
        now, interrupted = _run(components, courses, room, now, until, tie)
        if now >= end:
            break
        if not interrupted:
            _inspect(components, room, planned + tie)
        start, now = now, take_outage(machine, components, room, now, not interrupted)
        if due <= now + tie:  # It was made, or else is skipped, as is any other within the outage.
            number += 1
            planned = _plan_after(room, planned + now - max(due, start) + tie)
            due = _slipped(machine, components, room, planned, shortest, number)
    count_span(machine, room.totals[len(room.modes)], now)
    for index in range(len(room.modes)):
        mode = room.modes[index]
        if mode.counted:
            count_span(machine, room.totals[index], now - mode.origin)
            if mode.failed_at < end:  # nothing starts at the mission's end
                count_failure(machine, room, index, now)


@step
def _run(
    components: Component, courses: Course, room: Room, now: float, until: float, tie: float
) -> tuple[float, bool]:
    """Run all modes up to `until`, or until one calls for an outage: when, and whether one did.

    Mostly none does. So each is run in turn, and those that went too far are run again.
    """
    for index in range(len(room.modes)):
        room.wears_before[index] = room.wears[index]
        room.failed_before[index] = room.modes[index].failed_at
    interrupted, first, index, beyond = False, 0, 0, len(room.modes)
    while index < beyond:
        mode, course = room.modes[index], row_of(courses, index)
        mode.inspected = False
        time, mode.call = _run_mode(
            row_of(components, index), room.wears[index], mode, course, now, until, tie
        )
        interrupted |= mode.call != RUNNING
        if time < until - tie:
            until, first = time, index
        index += 1
        if index == beyond and first:
            index, beyond, first = 0, first, 0
            for each in range(beyond):
                room.wears[each] = room.wears_before[each]
                room.modes[each].failed_at = room.failed_before[each]
    return until, interrupted


@step
def _run_mode(
    component: Component,
    wear: Wear,
    mode: Any,
    course: Course,
    now: float,
    until: float,
    tie: float,
) -> tuple[float, int]:
    """Run one mode up to `until`, a failure that shows, or its age limit: when, and its call."""
    aged = now + max(component.replace_at_age - wear.age, 0.0)
    last = min(until, aged)
    while mode.failed_at == np.inf:
        failure = next_failure(component, wear, now)
        stop = min(last, failure)
        gained, change = next_change(component, wear, course, mode.buckets_per_unit, now, stop)
        # A failure and a change of state at the same operation: the failure comes first.
        changes = change < np.inf and not (component.counts_operations and change >= failure)
        stop = min(change, stop) if changes else stop
        endure(component, wear, stop - now)
        now = stop
        if changes:
            begin_state(component, wear, wear.state + 1)
        elif failure > last:
            wear.progress += gained
            return now, PREVENTIVE if aged <= until + tie else RUNNING
        else:
            fail(wear)
            mode.failed_at = now
            if not component.hidden_failures:
                return now, CORRECTIVE
    wear.age += last - now
    return last, CORRECTIVE if aged <= until + tie else RUNNING


@step
def _inspect(components: Component, room: Room, planned: float) -> None:
    """Inspect the modes that are due by this time."""
    for index in range(len(room.modes)):
        mode = room.modes[index]
        if mode.planned <= planned:
            call = inspect(row_of(components, index), room.wears[index])
            mode.inspected, mode.call = True, CORRECTIVE if mode.failed_at < np.inf else call


@step
def _plan_after(room: Room, time: float) -> float:
    """Move each mode's inspection on to its first multiple after this time. Gives the earliest."""
    earliest = np.inf
    for index in range(len(room.modes)):
        mode = room.modes[index]
        if mode.planned <= time:
            mode.planned = (np.floor(time / mode.interval) + 1) * mode.interval
        earliest = min(earliest, mode.planned)
    return earliest


@step
def _slipped(
    machine: Machine, components: Component, room: Room, planned: float, gap: float, number: int
) -> float:
    """When a planned stop really falls. `gap` is the plan's shortest interval."""
    if machine.slack == 0 or planned == np.inf:
        return planned
    slip = (2 * uniform(room.wears[0].miss_key, _SLIPS + number) - 1) * machine.slack * gap
    return float(planned + (np.rint(slip) if row_of(components, 0).counts_operations else slip))


@step
def _any_counted(room: Room) -> bool:
    counted = False
    for index in range(len(room.modes)):
        counted |= room.modes[index].counted
    return counted
