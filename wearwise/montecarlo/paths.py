"""The factors' paths through a mission, which no maintenance policy affects."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import njit

from wearwise.montecarlo.arrays import Floats, Integers
from wearwise.montecarlo.distributions import Atoms, atoms_of
from wearwise.montecarlo.streams import FACTORS, exponential, random_bits, stream_key
from wearwise.study.processes import ConstantProcess, CycleProcess, RandomProcess
from wearwise.study.schema import Factor, Study

# Paths are drawn this many segments at a time, which keeps them in the processor's cache.
_BATCH_SEGMENTS = 40_000
_GUIDE_BITS = 12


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
    """For each segment and factor, an index into `Processes.values`."""


def long_run_atoms(factor: Factor) -> Atoms:
    """The values that the factor takes, with the share of time spent at each."""
    process = factor.process
    if isinstance(process, RandomProcess):
        return atoms_of(process.distribution, factor)
    if isinstance(process, ConstantProcess):
        return Atoms(np.clip([float(process.value)], *factor.range), np.ones(1))
    durations = np.array([step.duration for step in process.steps], dtype=float)
    values = np.clip([float(step.value) for step in process.steps], *factor.range)
    return Atoms(values, durations / durations.sum())


def changes_per_unit(factor: Factor) -> float:
    process = factor.process
    if isinstance(process, RandomProcess):
        return 1 / process.mean_time_between_changes
    if isinstance(process, CycleProcess):
        return len(process.steps) / sum(step.duration for step in process.steps)
    return 0


def processes_of(factors: Sequence[Factor], chosen: Sequence[int]) -> Processes:
    """The arrays for the `chosen` factors, none of which is constant."""
    atoms = [long_run_atoms(factors[index]) for index in chosen]
    first = np.cumsum([0, *(len(each.values) for each in atoms)])
    cumulative = np.empty(first[-1])
    mean_waits = np.zeros(len(chosen))
    guide = np.zeros((len(chosen), 1 << _GUIDE_BITS), dtype=np.int64)
    for k, index in enumerate(chosen):
        process, own = factors[index].process, cumulative[first[k] : first[k + 1]]
        if isinstance(process, CycleProcess):
            own[:] = [step.duration for step in process.steps]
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
        starts, atoms = np.empty(room), np.empty((room, len(processes.streams)), dtype=np.int64)
        drawn = _draw(*processes, float(mission), seed, histories.start, first, starts, atoms)
        if drawn:
            return Paths(first[: drawn + 1], starts[: first[drawn]], atoms[: first[drawn]])
        room *= 4


def sample_path(
    study: Study, factor_index: int, duration: float, seed: int = 1
) -> tuple[Floats, Floats]:
    """One path of a factor, as steps: each value holds from its time to the next."""
    return factor_path(study.factors[factor_index], duration, seed)


def factor_path(factor: Factor, duration: float, seed: int = 1) -> tuple[Floats, Floats]:
    """One path of a factor, as steps: each value holds from its time to the next."""
    if isinstance(factor.process, ConstantProcess):
        return np.array([0, duration]), np.repeat(long_run_atoms(factor).values, 2)
    processes = processes_of([factor], [0])
    paths = draw_paths(processes, duration, seed, range(1))
    values = processes.values[paths.atoms[:, 0]]
    return np.append(paths.starts, duration), np.append(values, values[-1])


@njit(nogil=True, cache=True, error_model="numpy")
def _draw(
    streams: Integers,
    mean_waits: Floats,
    first_atom: Integers,
    values: Floats,
    cumulative: Floats,
    guide: Integers,
    mission: float,
    seed: int,
    first_history: int,
    first: Integers,
    starts: Floats,
    atoms: Integers,
) -> int:
    """Fill `first`, `starts` and `atoms`, and return the number of histories that fitted."""
    factors = len(streams)
    keys = np.empty(factors, dtype=np.uint64)
    draws = np.empty(factors, dtype=np.int64)
    present = np.empty(factors, dtype=np.int64)
    due = np.empty(factors)
    segment = 0
    for history in range(len(first) - 1):
        for k in range(factors):
            keys[k] = stream_key(seed, first_history + history, streams[k])
            draws[k], due[k] = 0, 0.0
        now = 0.0
        while now < mission:
            if segment == len(starts):
                return history
            starts[segment] = now
            soonest = np.inf
            for k in range(factors):
                if due[k] <= now:
                    if mean_waits[k] > 0:
                        # One draw serves twice: its high bits pick the value, its low the wait.
                        bits = random_bits(keys[k], draws[k])
                        share = (np.int64(bits >> np.uint64(40)) + 0.5) * 2.0**-24
                        atom = guide[k, bits >> np.uint64(64 - _GUIDE_BITS)]
                        atom += cumulative[atom] <= share
                        while cumulative[atom] <= share:
                            atom += 1
                        due[k] = now + mean_waits[k] * exponential(bits)
                    else:
                        atom = first_atom[k] + draws[k] % (first_atom[k + 1] - first_atom[k])
                        due[k] = now + cumulative[atom]
                    present[k] = atom
                    draws[k] += 1
                atoms[segment, k] = present[k]
                soonest = min(soonest, due[k])
            segment += 1
            now = soonest
        first[history + 1] = segment
    return len(first) - 1
