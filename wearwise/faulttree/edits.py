"""Changes to a fault tree. Each gives a new tree, and keeps every name that it uses defined."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from wearwise.errors import InputError
from wearwise.faulttree.model import BasicEvent, Dependency, FaultTree, Gate, HouseEvent, Node
from wearwise.faulttree.validation import check_tree_size, find_cycle
from wearwise.text import quoted


def blank_tree(name: str) -> FaultTree:
    return FaultTree(name=name, top=name, gates=(Gate(name=name, kind="or"),))


def with_nodes(tree: FaultTree, nodes: Iterable[Node], **changes: Any) -> FaultTree:
    nodes = list(nodes)
    check_tree_size(len(nodes))
    kinds = {"gates": Gate, "events": BasicEvent, "houses": HouseEvent}
    parts = {key: tuple(n for n in nodes if isinstance(n, kind)) for key, kind in kinds.items()}
    return tree.model_copy(update=parts | changes)


def put_node(tree: FaultTree, node: Node, instead_of: str | None = None) -> FaultTree:
    """Add a gate or event, or replace one. A new name carries through the whole tree."""
    nodes = tree.by_name()
    if node.name != instead_of and node.name in nodes:
        raise InputError(f"The name {quoted(node.name)} is taken.")
    if instead_of is None:
        return with_nodes(tree, [*tree.nodes(), node])

    def renamed(name: str | None) -> str | None:
        return node.name if name == instead_of else name

    nodes[instead_of] = node
    links = [
        link.model_copy(update={"cause": renamed(link.cause), "effect": renamed(link.effect)})
        for link in tree.dependencies
    ]
    rewired = _rewired(nodes.values(), instead_of, lambda inputs: map(renamed, inputs))
    return with_nodes(tree, rewired, top=renamed(tree.top), dependencies=tuple(links))


def remove_node(tree: FaultTree, name: str) -> FaultTree:
    """Remove a gate or event with its dependencies.

    A gate's inputs stay, even if nothing else uses them.
    """
    if name == tree.top:
        raise InputError("The top event cannot be deleted. Choose another top event first.")
    others = (node for node in tree.nodes() if node.name != name)
    rewired = _rewired(others, name, lambda inputs: (other for other in inputs if other != name))
    links = tuple(link for link in tree.dependencies if name not in (link.cause, link.effect))
    return with_nodes(tree, rewired, dependencies=links)


def gate_named(tree: FaultTree, name: str) -> Gate:
    gate = tree.by_name().get(name)
    if not isinstance(gate, Gate):
        raise InputError(f"The gate {quoted(name)} is no longer in the tree.")
    return gate


def set_inputs(tree: FaultTree, gate: Gate, inputs: Sequence[str]) -> FaultTree:
    changed = gate.model_copy(update={"inputs": tuple(inputs)})
    return _acyclic(put_node(tree, changed, gate.name))


def put_dependency(
    tree: FaultTree, link: Dependency | None, instead_of: Dependency | None = None
) -> FaultTree:
    """Add, replace or, with no `link`, remove a dependency."""
    links = [other for other in tree.dependencies if other != instead_of]
    if link:
        if any((other.cause, other.effect) == (link.cause, link.effect) for other in links):
            raise InputError(f"{quoted(link.effect)} already depends on {quoted(link.cause)}.")
        links.insert(tree.dependencies.index(instead_of) if instead_of else len(links), link)
    return _acyclic(tree.model_copy(update={"dependencies": tuple(links)}))


def _acyclic(tree: FaultTree) -> FaultTree:
    if cycle := find_cycle(tree):
        raise InputError(cycle.message.replace("There is", "That would make", 1))
    return tree


def _rewired(
    nodes: Iterable[Node], name: str, change: Callable[[tuple[str, ...]], Iterable[str | None]]
) -> Iterable[Node]:
    for node in nodes:
        if isinstance(node, Gate) and name in node.inputs:
            yield node.model_copy(update={"inputs": tuple(change(node.inputs))})
        else:
            yield node
