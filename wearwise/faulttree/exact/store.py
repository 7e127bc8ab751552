"""The nodes of a tree's decision diagrams, and the limits on them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wearwise.faulttree.exact import kernel

Indexes = NDArray[np.int32]

# Beyond this many steps, loading the compiled kernel pays.
INTERPRETED_STEPS = 1_000_000
_STEPS_BETWEEN_REPORTS = 3_000_000
_FIRST_COLLECTION = 1 << 20


class TooLargeError(Exception):
    """The diagram has outgrown its nodes or its steps."""


@dataclass(frozen=True)
class Diagram:
    """Finished nodes, numbered so that each level is one run and the deepest comes first."""

    level: Indexes
    low: Indexes
    high: Indexes
    roots: list[int]

    def layers(self, *, upwards: bool = True) -> list[tuple[int, slice]]:
        starts = (np.flatnonzero(np.diff(self.level)) + 1).tolist()
        runs = zip(starts, [*starts[1:], len(self.level)], strict=False)
        layers = [(int(self.level[start]), slice(start, end)) for start, end in runs]
        return layers if upwards else layers[::-1]


@cache
def _compiled() -> tuple[Any, Any]:
    from wearwise import compiled

    return compiled.kernel(kernel.advance), compiled.kernel(kernel.index_nodes)


class NodeStore:
    """The nodes of a decision diagram.

    It starts with one for each variable: that of level v is node v + 2.
    """

    def __init__(self, variables: int, max_nodes: int, max_steps: int) -> None:
        self.variables, self.max_nodes, self.max_steps = variables, max_nodes, max_steps
        self.on_pause: Callable[[], None] = lambda: None
        self._state = np.zeros(4, np.int64)
        self._stack = np.zeros(kernel.FRAME * (2 * variables + 8), np.int64)
        self._next_pause = INTERPRETED_STEPS
        self._next_collection = _FIRST_COLLECTION
        rows = [(variables, 0, 0), (variables, 1, 1), *((v, 0, 1) for v in range(variables))]
        self._hold(np.array(rows, np.int32))

    @property
    def size(self) -> int:
        return int(self._state[kernel.COUNT])

    @property
    def steps(self) -> int:
        return int(self._state[kernel.STEPS])

    def level_of(self, node: int) -> int:
        return int(self._nodes[3 * node])

    def holds_when_nothing_fails(self, node: int) -> bool:
        while node > 1:
            node = int(self._nodes[3 * node + 1])
        return node == 1

    def negation(self, node: int) -> int:
        return self.apply(kernel.XOR, node, 1)

    def apply(self, operation: int, first: int, second: int = 0) -> int:
        self._stack[:4] = operation, first, second, kernel.START
        self._state[kernel.DEPTH] = 1
        while True:
            arrays = (self._nodes, self._table, self._cache, self._stack, self._state)
            last_step = min(self._next_pause, self.max_steps)
            if self._interpreted():
                nodes, table, memo, stack, state = (array.data for array in arrays)
                status = kernel.advance(nodes, table, memo, stack, state, last_step)
            else:
                status = _compiled()[0](*arrays, last_step)
            if status == kernel.DONE:
                return int(self._state[kernel.RESULT])
            if status == kernel.FULL:
                if self.size >= self.max_nodes:
                    raise TooLargeError
                self._hold(self._rows())
            else:
                if self.steps >= self.max_steps:
                    raise TooLargeError
                self._next_pause = self.steps + _STEPS_BETWEEN_REPORTS
                self.on_pause()

    def collect(self, live: dict[int, int], *, at_once: bool = False) -> None:
        """Collect garbage, if there is enough: drop the nodes that `live` does not reach, and
        renumber `live`.
        """
        if self.size < (_FIRST_COLLECTION if at_once else self._next_collection):
            return
        keep = self._reached([*live.values(), *range(2, self.variables + 2)])
        renumbered = np.cumsum(keep, dtype=np.int32) - 1
        rows = self._rows()[keep]
        rows[:, 1:] = renumbered[rows[:, 1:]]
        live.update({key: int(renumbered[node]) for key, node in live.items()})
        self._hold(rows)
        spare = max(self.max_nodes - self.size, _FIRST_COLLECTION)
        self._next_collection = self.size + min(2 * self.size + _FIRST_COLLECTION, spare // 2)

    def diagram(self, roots: Iterable[int]) -> Diagram:
        roots = list(roots)
        rows = self._rows()
        kept = np.flatnonzero(self._reached(roots))
        kept = kept[np.argsort(self._depths(rows[kept, 0]), kind="stable")]
        renumbered = np.zeros(self.size, np.int32)
        renumbered[kept] = np.arange(len(kept))
        low, high = renumbered[rows[kept, 1]], renumbered[rows[kept, 2]]
        return Diagram(rows[kept, 0], low, high, renumbered[roots].tolist())

    def _interpreted(self) -> bool:
        return self.steps < INTERPRETED_STEPS and not _compiled.cache_info().currsize

    def _rows(self) -> Indexes:
        return self._nodes[: 3 * self.size].reshape(-1, 3)

    def _hold(self, rows: Indexes) -> None:
        """Take `rows` as the nodes, with room for as many again."""
        room = max(1 << 14, 1 << (2 * len(rows) - 1).bit_length())
        room = max(min(room, self.max_nodes), len(rows) + 1)
        self._nodes: Indexes = np.zeros(3 * room, np.int32)
        self._nodes[: rows.size] = rows.ravel()
        slots = 1 << (room - 1).bit_length()
        self._table = np.zeros(2 * slots, np.int32)
        self._cache = np.zeros(4 * min(4 * slots, 1 << 22), np.int32)
        self._state[kernel.COUNT] = len(rows)
        if self._interpreted():
            kernel.index_nodes(self._nodes.data, self._table.data, len(rows))
        else:
            _compiled()[1](self._nodes, self._table, len(rows))

    def _reached(self, roots: list[int]) -> NDArray[np.bool_]:
        rows = self._rows()
        reached = np.zeros(self.size, bool)
        reached[[0, 1, *roots]] = True
        for layer in self._layers_downwards():
            reached[rows[layer[reached[layer]], 1:]] = True
        return reached

    def _layers_downwards(self) -> Iterator[NDArray[np.intp]]:
        depths = self._depths(self._rows()[:, 0])
        order = np.argsort(depths, kind="stable")
        return reversed(np.split(order, np.cumsum(np.bincount(depths))[:-1]))

    def _depths(self, levels: Indexes) -> NDArray[Any]:
        # The narrowest type, because NumPy sorts 16-bit keys in linear time.
        return (self.variables - levels).astype(np.min_scalar_type(self.variables))
