"""A tree made ready for a decision diagram: flattened, cut into modules and put in order.

A module is a gate whose events occur nowhere else. It gets a diagram of its own and stands as one
variable in the diagram above it.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from wearwise.faulttree.graph import bottom_up
from wearwise.faulttree.model import BasicEvent, Gate, HouseEvent, Node


@dataclass
class Operation:
    kind: str
    inputs: list[int]
    at_least: int = 0
    at_most: int = 0


class Circuit:
    """The nodes under a top event, given from the bottom up, and known here by number."""

    def __init__(self, nodes: list[Node]) -> None:
        number = {node.name: index for index, node in enumerate(nodes)}
        self.top = len(nodes) - 1
        self.events = {number[n.name]: n for n in nodes if isinstance(n, BasicEvent)}
        self.constants = {number[n.name]: n.state for n in nodes if isinstance(n, HouseEvent)}
        self.gates = {
            number[node.name]: Operation(
                "and" if node.kind == "priority-and" else node.kind,
                [number[name] for name in node.inputs],
                node.at_least or 0,
                node.at_most or 0,
            )
            for node in nodes
            if isinstance(node, Gate)
        }
        self._flatten()
        self.modules = self._find_modules()
        self._group_independent_inputs()

    def inputs(self, key: int) -> list[int]:
        return self.gates[key].inputs if key in self.gates else []

    def uses(self) -> Counter[int]:
        return Counter(key for gate in self.gates.values() for key in gate.inputs)

    def signs(self) -> dict[int, set[bool]]:
        """For each node, whether it reaches the top plainly (True), negated (False) or both."""
        order = bottom_up([self.top], self.inputs)
        signs: dict[int, set[bool]] = {key: set() for key in order}
        signs[self.top].add(True)
        for key in reversed(order):
            for place, child in enumerate(self.inputs(key)):
                kind = self.gates[key].kind
                if kind in ("xor", "iff", "cardinality"):
                    signs[child] |= {True, False}
                else:
                    negated = kind in ("not", "nand", "nor") or (kind, place) == ("imply", 0)
                    signs[child] |= {sign != negated for sign in signs[key]}
        return signs

    def orderings(self) -> list[list[int]]:
        """Variable orders worth trying. No single heuristic suits every tree."""
        uses = self.uses()
        weight: dict[int, float] = {}
        for key in bottom_up([self.top], self.inputs):
            below = sum(weight[child] for child in self.inputs(key))
            weight[key] = 1 if key in self.modules else min(max(below, 1), 1e300)
        ranks: list[Callable[[int], tuple[float, ...]]] = [
            lambda key: (-weight[key], -uses[key]),
            lambda key: (weight[key], -uses[key]),
            lambda key: (),
            lambda key: (-uses[key], -weight[key]),
        ]
        return list(map(list, dict.fromkeys(tuple(self._depth_first(rank)) for rank in ranks)))

    def _depth_first(self, rank: Callable[[int], tuple[float, ...]]) -> list[int]:
        """Events and modules as first met. A module's own variables follow it directly."""
        met: dict[int, None] = {}
        waiting = [self.top]
        while waiting:
            key = waiting.pop()
            if key not in met:
                met[key] = None
                waiting += sorted(self.inputs(key), key=rank)[::-1]
        return [key for key in met if key in self.events or key in self.modules]

    def _flatten(self) -> None:
        """Merge an AND that feeds only an AND into it, and likewise ORs."""
        uses = self.uses()
        for key in reversed(list(self.gates)):
            gate = self.gates.get(key)
            if gate is None or gate.kind not in ("and", "or"):
                continue
            merged: dict[int, None] = {}
            waiting = gate.inputs[::-1]
            while waiting:
                child = waiting.pop()
                below = self.gates.get(child)
                if below and below.kind == gate.kind and uses[child] == 1:
                    waiting += self.gates.pop(child).inputs[::-1]
                else:
                    merged[child] = None
            gate.inputs = list(merged)

    def _find_modules(self) -> set[int]:
        """Dutuit and Rauzy (1996): all visits below a module fall within the first visit to it."""
        entered: dict[int, int] = {}
        left: dict[int, int] = {}
        last_met: dict[int, int] = {}
        waiting, clock = [(self.top, False)], 0
        while waiting:
            key, leaving = waiting.pop()
            last_met[key] = clock = clock + 1
            if leaving:
                left[key] = clock
            elif key not in entered and key not in self.constants:
                entered[key] = clock
                waiting += [(key, True), *((child, False) for child in self.inputs(key))]
        modules = set()
        span: dict[int, tuple[int, int]] = {}
        for key in left:
            below = [span[child] for child in self.inputs(key) if child in span]
            first = min((start for start, _ in below), default=clock + 1)
            last = max((end for _, end in below), default=0)
            if key in self.gates and entered[key] < first and last < left[key]:
                modules.add(key)
            span[key] = min(first, entered[key]), max(last, last_met[key])
        return modules

    def _group_independent_inputs(self) -> None:
        """The inputs of an AND or OR that occur nowhere else make a module between them."""
        uses = self.uses()
        group = self.top
        for gate in list(self.gates.values()):
            own = [
                key
                for key in gate.inputs
                if uses[key] == 1 and (key in self.events or key in self.modules)
            ]
            if gate.kind in ("and", "or") and 1 < len(own) < len(gate.inputs):
                group += 1
                self.gates[group] = Operation(gate.kind, own)
                self.modules.add(group)
                grouped = set(own[1:])
                kept = (key for key in gate.inputs if key not in grouped)
                gate.inputs = [group if key == own[0] else key for key in kept]
