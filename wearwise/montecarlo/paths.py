"""The factors' paths through a mission, which no maintenance policy affects."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.compiled import helper, kernel, step
from wearwise.montecarlo.distributions import CELLS, Atoms, atoms_of
from wearwise.montecarlo.streams import FACTORS, exponential, random_bits, stream_key
from wearwise.study.processes import ConstantProcess, CycleProcess, RandomProcess
from wearwise.study.schema import Factor

# Paths are drawn this many segments at a time, which keeps them in the processor's cache.
_BATCH_SEGMENTS = 40_000
_GUIDE_BITS = 12
# Where one factor changes this many times for each change of the others, it is copied in runs.
_LONG_RUN = 4

# glibc hands freed memory back to the system, to be faulted in again for the next batch, until it
# has seen a larger block freed. Freeing one, never touched, saves a quarter of a run's time.
np.empty(16 << 20, dtype=np.uint8)


class Processes(NamedTuple):
    """Some factors' processes. Factor `k` owns atoms `first[k]` to `first[k + 1]`."""

    streams: Integers
    mean_waits: Floats
    """Zero marks a cycle."""
    first: Integers
    values: Floats
    cumulative: Floats
    """For each atom, the probability up to and including it; in a cycle, its step's duration."""
    guide: Integers
    """Where to start looking in `cumulative` for a random number with these leading bits."""


class Paths(NamedTuple):
    """Segments of constant conditions. History `h` owns segments `first[h]` to `first[h + 1]`."""

    first: Integers
    starts: Floats
    atoms: Integers
    """For each factor and segment, an index into `Processes.values`; then spare room."""


def long_run_atoms(factor: Factor, cells: int = CELLS) -> Atoms:
    """The values that the factor takes, with the share of time spent at each."""
    process = factor.process
    if isinstance(process, RandomProcess):
        return atoms_of(process.distribution, factor, cells)
    if isinstance(process, ConstantProcess):
        return Atoms(np.clip([float(process.value)], *factor.range), np.ones(1))
    assert isinstance(process, CycleProcess), "Other kinds are lowered to a basic course first."
    durations = np.array([each.duration for each in process.steps], dtype=float)
    values = np.clip([float(each.value) for each in process.steps], *factor.range)
    return Atoms(values, durations / durations.sum())


def changes_per_unit(factor: Factor) -> float:
    process = factor.process
    if isinstance(process, RandomProcess):
        return 1 / process.mean_time_between_changes
    if isinstance(process, CycleProcess):
        return len(process.steps) / sum(each.duration for each in process.steps)
    return 0


def processes_of(factors: Sequence[Factor], chosen: Sequence[int], cells: int = CELLS) -> Processes:
    """The arrays for the `chosen` factors, none of which is constant."""
    atoms = [long_run_atoms(factors[index], cells) for index in chosen]
    first = np.cumsum([0, *(len(each.values) for each in atoms)])
    cumulative = np.empty(first[-1])
    mean_waits = np.zeros(len(chosen))
    guide = np.zeros((len(chosen), 1 << _GUIDE_BITS), dtype=np.int64)
    for k, index in enumerate(chosen):
        process, own = factors[index].process, cumulative[first[k] : first[k + 1]]
        if isinstance(process, CycleProcess):
            own[:] = [each.duration for each in process.steps]
        elif isinstance(process, RandomProcess):
            mean_waits[k] = process.mean_time_between_changes
            own[:] = np.cumsum(atoms[k].weights)
            own[-1] = 1
            shares = np.arange(guide.shape[1]) / guide.shape[1]
            guide[k] = first[k] + np.searchsorted(own, shares, side="right")
    values = np.concatenate([np.empty(0), *(each.values for each in atoms)])
    streams = FACTORS + np.array(chosen, dtype=np.int64)
    return Processes(streams, mean_waits, first, values, cumulative, guide)


def draw_paths(processes: Processes, mission: float, seed: int, histories: range) -> Paths:
    """Paths for as many of the leading `histories` as make a batch, and at least one."""
    room = _BATCH_SEGMENTS
    while True:
        first = np.zeros(len(histories) + 1, dtype=np.int64)
        starts, atoms = np.empty(room), np.empty((len(processes.streams), room), dtype=np.int64)
        drawn = _draw(processes, float(mission), seed, histories.start, first, starts, atoms)
        if drawn:
            return Paths(first[: drawn + 1], starts[: first[drawn]], atoms)
        room *= 4


def factor_path(factor: Factor, duration: float, seed: int = 1) -> tuple[Floats, Floats]:
    """One path of a factor, as steps: each value holds from its time to the next."""
    if isinstance(factor.process, ConstantProcess):
        return np.array([0, duration]), np.repeat(long_run_atoms(factor).values, 2)
    processes = processes_of([factor], [0])
    paths = draw_paths(processes, duration, seed, range(1))
    values = processes.values[paths.atoms[0, : len(paths.starts)]]
    return np.append(paths.starts, duration), np.append(values, values[-1])


@kernel
def _draw(
    processes: Processes,
    mission: float,
    seed: int,
    first_history: int,
    first: Integers,
    starts: Floats,
    atoms: Integers,
) -> int:
    """Fill the arrays of `Paths`, and return the number of histories that fitted.

    `first` is (histories + 1,), `starts` (room,) in the clock's unit, `atoms` (factors, room).
    """
    factors, room = atoms.shape
    merging = factors != 1
    own_starts = np.empty((factors, room + 1 if merging else 0))
    own_atoms = np.empty((factors, room if merging else 0), dtype=np.int64)
    cursors = np.empty(factors, dtype=np.int64)
    for history in range(len(first) - 1):
        used, segments, total, most, busiest = first[history], 1, 0, 0, -1
        for k in range(factors):
            key = stream_key(seed, first_history + history, processes.streams[k])
            times = own_starts[k] if merging else starts[used:]
            picks = own_atoms[k] if merging else atoms[k, used:]
            segments = _draw_factor(processes, k, key, mission, times, picks)
            if segments == 0:
                return history
            if merging:
                times[segments], total = np.inf, total + segments
                if segments > most:
                    most, busiest = segments, k
        if merging:
            busiest = busiest if most > _LONG_RUN * (total - most) else -1
            segments = _merge(own_starts, own_atoms, cursors, busiest, used, starts, atoms)
            if segments == 0:
                return history
        first[history + 1] = used + segments
    return len(first) - 1


@helper
def _draw_factor(
    processes: Processes, k: int, key: np.uint64, mission: float, starts: Floats, atoms: Integers
) -> int:
    """The number of segments in one factor's path, or 0 if they do not fit."""
    mean_wait, cumulative = processes.mean_waits[k], processes.cumulative
    guide, first, beyond = processes.guide[k], processes.first[k], processes.first[k + 1]
    now, atom = 0.0, np.uint32(beyond - 1)
    for segment in range(len(atoms)):
        starts[segment] = now
        if mean_wait > 0:
            # One draw serves twice: its high bits pick the value, its low bits the wait.
            bits = random_bits(key, segment)
            share = (np.int64(bits >> np.uint64(40)) + 0.5) * 2.0**-24
            atom = np.uint32(guide[bits >> np.uint64(64 - _GUIDE_BITS)])
            atom = np.uint32(atom + (cumulative[atom] <= share))
            while cumulative[atom] <= share:
                atom = np.uint32(atom + 1)
            now += mean_wait * exponential(bits)
        else:
            atom = np.uint32(atom + 1 if atom + 1 < beyond else first)
            now += cumulative[atom]
        atoms[segment] = atom
        if now >= mission:
            return segment + 1
    return 0


@helper
def _merge(
    own_starts: Floats,
    own_atoms: Integers,
    cursors: Integers,
    busiest: int,
    used: int,
    starts: Floats,
    atoms: Integers,
) -> int:
    """Cut a new segment wherever any factor changes; their number, or 0 if they do not fit.

    `busiest` is a factor that changes far more often than all the others, or -1.
    """
    for k in range(len(cursors)):
        cursors[k] = 0
    now, segment = 0.0, used
    while segment < len(starts):
        starts[segment] = now
        soonest = np.inf
        for k in range(len(cursors)):
            cursor = np.uint32(cursors[k] + (own_starts[k, np.uint32(cursors[k] + 1)] <= now))
            cursors[k] = cursor
            atoms[k, np.uint32(segment)] = own_atoms[k, cursor]
            soonest = min(soonest, own_starts[k, cursor + 1])
        now, segment = soonest, segment + 1
        if now == np.inf:
            return segment - used
        if busiest >= 0:
            segment = _copy_run(own_starts, own_atoms, cursors, busiest, segment, starts, atoms)
            now = np.inf
            for k in range(len(cursors)):
                now = min(now, own_starts[k, cursors[k] + 1])
            if now == np.inf:
                return segment - used
    return 0


@step
def _copy_run(
    own_starts: Floats,
    own_atoms: Integers,
    cursors: Integers,
    busiest: int,
    segment: int,
    starts: Floats,
    atoms: Integers,
) -> int:
    """Take all of one factor's changes until another's comes. Returns the next free segment."""
    until, first = np.inf, cursors[busiest] + 1
    for k in range(len(cursors)):
        until = until if k == busiest else min(until, own_starts[k, cursors[k] + 1])
    run = 0
    while segment + run < len(starts) and own_starts[busiest, np.uint32(first + run)] < until:
        starts[np.uint32(segment + run)] = own_starts[busiest, np.uint32(first + run)]
        atoms[busiest, np.uint32(segment + run)] = own_atoms[busiest, np.uint32(first + run)]
        run += 1
    for k in range(len(cursors)):
        atom = own_atoms[k, cursors[k]]
        for at in range(0 if k == busiest else run):
            atoms[k, np.uint32(segment + at)] = atom
    cursors[busiest] += run
    return segment + run
