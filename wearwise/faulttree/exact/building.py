"""Turning a circuit into decision diagrams, within limits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from statistics import median_low

from wearwise.faulttree.exact.circuit import Circuit, Operation
from wearwise.faulttree.exact.kernel import AND, MINIMAL, OR, XOR
from wearwise.faulttree.exact.store import Diagram, NodeStore, TooLargeError
from wearwise.faulttree.graph import bottom_up
from wearwise.faulttree.model import BasicEvent
from wearwise.plans import OnProgress

MAX_NODES = 1 << 24
STEPS_PER_NODE = 24
_TRIAL_STEPS = (150_000, 6_000_000, 40_000_000)
_MAX_COUNTING_CELLS = 250_000
_INPUTS_THAT_SET_THE_PACE = 9
_NEARLY_DONE = 0.9


class _HopelessError(TooLargeError):
    """More steps would not help this variable order."""


@dataclass(frozen=True)
class ModularDiagram:
    """A diagram whose variables are basic events, or modules with a root further down in it."""

    diagram: Diagram
    events: dict[int, BasicEvent]
    """By level."""
    modules: dict[int, int]
    """The root for each level that is not an event's."""
    top: int


class Build:
    """The decision diagrams of a circuit under one variable order.

    Building can pause and resume.
    """

    def __init__(self, circuit: Circuit, order: list[int]) -> None:
        self.circuit = circuit
        self.store = NodeStore(len(order), 0, 0)
        self._level = {key: level for level, key in enumerate(order)}
        self._gates = [
            key for key in bottom_up([circuit.top], circuit.inputs) if key in circuit.gates
        ]
        self._done = 0
        self._folded: list[tuple[int, int]] = []
        """The gate in hand after each of its inputs so far, with the store's size by then."""
        self._uses = circuit.uses()
        # A module's own diagram is kept under ~key; under its key stands its variable.
        self._live = {key: self._level[key] + 2 for key in circuit.events}
        self._live |= {key: int(state) for key, state in circuit.constants.items()}

    @property
    def share_done(self) -> float:
        return self._done / len(self._gates)

    def run(self, max_nodes: int, max_steps: int, on_pause: Callable[[], None]) -> None:
        store = self.store
        store.max_nodes, store.max_steps, store.on_pause = max_nodes, max_steps, on_pause
        for key in self._gates[self._done :]:
            gate = self.circuit.gates[key]
            root = self._combine(gate, [self._live[child] for child in gate.inputs])
            if key in self.circuit.modules and key != self.circuit.top and root > 1:
                root = self._stand_in_for(key, root)
            self._live[key] = root
            self._done += 1
            self._folded.clear()
            for child in gate.inputs:
                self._uses[child] -= 1
                if not self._uses[child]:
                    del self._live[child]
            store.collect(self._live)

    def function(self) -> ModularDiagram:
        """The top event as a binary decision diagram."""
        return self._extract(self._live)

    def cut_sets(self, more_steps: int, on_pause: Callable[[], None]) -> ModularDiagram:
        """Its minimal solutions, as a zero-suppressed diagram."""
        store = self.store
        store.max_steps, store.on_pause = store.steps + more_steps, on_pause
        store.collect(self._live, at_once=True)
        return self._extract({key: store.apply(MINIMAL, root) for key, root in self._live.items()})

    def _extract(self, roots: dict[int, int]) -> ModularDiagram:
        diagram = self.store.diagram(roots.values())
        root_of = dict(zip(roots, diagram.roots, strict=True))
        return ModularDiagram(
            diagram,
            events={self._level[key]: event for key, event in self.circuit.events.items()},
            modules={self._level[~key]: root for key, root in root_of.items() if key < 0},
            top=root_of[self.circuit.top],
        )

    def _stand_in_for(self, key: int, root: int) -> int:
        """Cut sets multiply out only if a module is false when nothing fails, so negate others."""
        variable = self._level[key] + 2
        if self.store.holds_when_nothing_fails(root):
            root, variable = self.store.negation(root), self.store.negation(variable)
        self._live[~key] = root
        return variable

    def _combine(self, gate: Operation, inputs: list[int]) -> int:
        store = self.store
        if gate.kind == "imply":
            return store.apply(OR, store.negation(inputs[0]), inputs[1])
        # From the deepest up, each further input adds nodes on top instead of copying the rest.
        inputs = sorted(inputs, key=store.level_of, reverse=True)
        if gate.kind == "atleast":
            return self._at_least(gate.at_least, inputs)
        if gate.kind == "cardinality":
            too_many = self._at_least(gate.at_most + 1, inputs)
            return store.apply(AND, self._at_least(gate.at_least, inputs), store.negation(too_many))
        operation = {"and": AND, "nand": AND, "xor": XOR, "iff": XOR}.get(gate.kind, OR)
        root = self._fold(operation, inputs)
        return store.negation(root) if gate.kind in ("not", "nand", "nor", "iff") else root

    def _fold(self, operation: int, inputs: list[int]) -> int:
        """Gives up once the usual growth of the latest inputs would pass the limit in this gate."""
        store, folded = self.store, self._folded
        if not folded:
            folded.append((inputs[0], store.size))
        for node in inputs[len(folded) :]:
            folded.append((store.apply(operation, folded[-1][0], node), store.size))
            if len(folded) > _INPUTS_THAT_SET_THE_PACE:
                sizes = [size for _, size in folded[-_INPUTS_THAT_SET_THE_PACE - 1 :]]
                pace = median_low(after - before for before, after in pairwise(sizes))
                if pace * (len(inputs) - len(folded)) > store.max_nodes:
                    raise _HopelessError
        return folded[-1][0]

    def _at_least(self, wanted: int, inputs: list[int]) -> int:
        if wanted > len(inputs):
            return 0
        if wanted * (len(inputs) - wanted + 1) > _MAX_COUNTING_CELLS:
            raise _HopelessError
        reached = [1] + [0] * wanted
        for seen, node in enumerate(inputs, 1):
            fewest_useful = max(1, wanted - (len(inputs) - seen))
            for count in range(min(seen, wanted), fewest_useful - 1, -1):
                with_this = self.store.apply(AND, node, reached[count - 1])
                reached[count] = self.store.apply(OR, reached[count], with_this)
        return reached[wanted]


def build(circuit: Circuit, max_nodes: int, on_progress: OnProgress) -> Build:
    """Build the diagram, trying several variable orders with growing budgets and dropping the
    slowest each round.
    """
    max_steps = max_nodes * STEPS_PER_NODE
    racing = [Build(circuit, order) for order in circuit.orderings()]
    budgets = [steps for steps in _TRIAL_STEPS if steps < max_steps] + [max_steps]
    for lap, steps in enumerate(budgets):
        field, racing = racing, []
        while field:
            attempt = field.pop(0)
            share = (lap + 0.5) / len(budgets)
            report = partial(_report, on_progress, attempt, share)
            try:
                attempt.run(max_nodes, steps, report)
            except _HopelessError:
                continue
            except TooLargeError:
                if steps < max_steps:
                    racing.append(attempt)
                elif attempt.share_done < _NEARLY_DONE:
                    break  # The others were behind this one.
            else:
                return attempt
        racing.sort(key=lambda attempt: -attempt.share_done)
        if lap:
            del racing[max(2, len(racing) - 1) :]
    raise TooLargeError


def _report(on_progress: OnProgress, attempt: Build, share: float) -> None:
    on_progress(f"Building the decision diagram: {attempt.store.size:,} nodes", share)
