"""What keeps a fault tree from being analysed."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from wearwise.errors import InputError
from wearwise.faulttree.graph import CycleError, bottom_up
from wearwise.faulttree.model import GATE_NAMES, FaultTree, Gate, Node, inputs_of
from wearwise.formatting import listing
from wearwise.text import quoted

MAX_GATES_AND_EVENTS = 50_000
MAX_INPUTS = 500_000

_INPUTS_NEEDED = {"not": 1, "iff": 2, "imply": 2, "priority-and": 2}
_COUNTING_GATES = {"atleast", "cardinality", "xor", "iff"}


@dataclass(frozen=True)
class Problem:
    message: str
    name: str | None = None
    """The gate or event to look at."""


def check_tree(tree: FaultTree) -> list[Problem]:
    """Everything that must be put right before the tree can be analysed."""
    try:
        check_tree_size(sum(1 for _ in tree.nodes()), sum(len(gate.inputs) for gate in tree.gates))
    except InputError as error:
        return [Problem(str(error))]
    problems = list(_naming_problems(tree))
    if problems:
        return problems
    if cycle := find_cycle(tree):
        return [cycle]
    try:
        used = nodes_in_use(tree)
    except InputError as error:
        return [Problem(str(error))]
    for node in used:
        if isinstance(node, Gate) and (fault := _gate_fault(node)):
            message = f"The {GATE_NAMES[node.kind]} gate {quoted(node.name)} {fault}."
            problems.append(Problem(message, node.name))
    return problems


def require_valid(tree: FaultTree) -> None:
    if problems := check_tree(tree):
        more = [f"And {len(problems) - 10} more."] if len(problems) > 10 else []
        raise InputError("\n".join([problem.message for problem in problems[:10]] + more))


def check_tree_size(nodes: int, inputs: int = 0) -> None:
    if nodes > MAX_GATES_AND_EVENTS:
        raise InputError(f"A tree is limited to {MAX_GATES_AND_EVENTS:,} gates and events.")
    if inputs > MAX_INPUTS:
        raise InputError(f"A tree's gates are limited to {MAX_INPUTS:,} inputs in all.")


def top_candidates(tree: FaultTree) -> list[str]:
    """The gates that are the input of no other."""
    inputs = {name for gate in tree.gates for name in gate.inputs}
    return [gate.name for gate in tree.gates if gate.name not in inputs]


def top_of(tree: FaultTree) -> str:
    if tree.top is not None:
        if all(gate.name != tree.top for gate in tree.gates):
            raise InputError(f"The top event {quoted(tree.top)} is not a gate of this tree.")
        return tree.top
    tops = top_candidates(tree)
    if not tops:
        raise InputError("The tree has no gate, and so no top event.")
    if len(tops) > 1:
        raise InputError(f"There are {len(tops)} top events: {some_names(tops)}. Choose one.")
    return tops[0]


def nodes_in_use(tree: FaultTree, *, with_causes: bool = True) -> list[Node]:
    """What the top event rests on, from the bottom up; the top event comes last."""
    nodes = tree.by_name()
    causes = _causes(tree) if with_causes else defaultdict(list)
    order = bottom_up([top_of(tree)], lambda name: [*inputs_of(nodes[name]), *causes[name]])
    return [nodes[name] for name in order]


def find_cycle(tree: FaultTree) -> Problem | None:
    nodes, causes = tree.by_name(), _causes(tree)
    try:
        bottom_up(nodes, lambda name: [*inputs_of(nodes[name]), *causes[name]])
    except CycleError as cycle:
        message = f"There is a cycle: {cycle}. No event can rest on itself."
        return Problem(message, cycle.path[0])
    return None


def some_names(names: list[str], shown: int = 6) -> str:
    more = [f"{len(names) - shown:,} more"] if len(names) > shown else []
    return listing([quoted(name) for name in names[:shown]] + more)


def _causes(tree: FaultTree) -> defaultdict[str, list[str]]:
    causes = defaultdict(list)
    for dependency in tree.dependencies:
        causes[dependency.effect].append(dependency.cause)
    return causes


def _naming_problems(tree: FaultTree) -> Iterator[Problem]:
    names = Counter(node.name for node in tree.nodes())
    for name, times in names.items():
        if times > 1:
            yield Problem(f"The name {quoted(name)} is defined {times} times.", name)
    for gate in tree.gates:
        for name in gate.inputs:
            if name not in names:
                message = f"The gate {quoted(gate.name)} uses {quoted(name)}, which is not defined."
                yield Problem(message, gate.name)
    houses = {house.name for house in tree.houses}
    pairs = Counter((link.cause, link.effect) for link in tree.dependencies)
    for (cause, effect), times in pairs.items():
        link = f"The dependency of {quoted(effect)} on {quoted(cause)}"
        if times > 1:
            yield Problem(f"{link} is given {times} times.")
        for name in (cause, effect):
            if name not in names or name in houses:
                yield Problem(f"{link} names {quoted(name)}, which is no gate or basic event.")


def _gate_fault(gate: Gate) -> str | None:
    given = len(gate.inputs)
    if not given:
        return "has no inputs yet"
    if (needed := _INPUTS_NEEDED.get(gate.kind, given)) != given:
        return f"takes {'one input' if needed == 1 else 'two inputs'}, but has {given}"
    if gate.kind in _COUNTING_GATES and len(set(gate.inputs)) < given:
        return f"counts {quoted(Counter(gate.inputs).most_common(1)[0][0])} more than once"
    if gate.kind == "atleast" and not 1 <= (gate.at_least or 0) <= given:
        return f"asks for {gate.at_least or 'none'} of its inputs, and has {given}"
    if gate.kind == "cardinality":
        if gate.at_least is None or gate.at_most is None:
            return "needs a least and a greatest number of inputs"
        if not 0 <= gate.at_least <= min(gate.at_most, given):
            return f"asks for {gate.at_least} to {gate.at_most} of its inputs, and has {given}"
    return None
