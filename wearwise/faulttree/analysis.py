"""The whole analysis of a fault tree."""

from functools import partial

from wearwise.errors import InputError
from wearwise.faulttree.exact import cutsets
from wearwise.faulttree.exact.building import MAX_NODES, STEPS_PER_NODE, build
from wearwise.faulttree.exact.circuit import Circuit
from wearwise.faulttree.exact.probability import alpha_cuts, probability_and_importance
from wearwise.faulttree.exact.store import TooLargeError
from wearwise.faulttree.model import FaultTree, Gate
from wearwise.faulttree.possibility import top_possibility
from wearwise.faulttree.results import AlphaCut, Analysis, CutSet, Importance
from wearwise.faulttree.validation import nodes_in_use, require_valid, some_names
from wearwise.plans import OnProgress

MAX_LISTED = 100_000
LARGEST_MAX_NODES = 1 << 29  # The kernel numbers its nodes in 32 bits.
_MAX_COUNT_DIGITS = 300  # Readers of JSON take no larger number.


class TreeTooLargeError(InputError):
    """The decision diagram does not fit the node limit."""


def analyse(
    tree: FaultTree,
    *,
    listed: int = 100,
    max_nodes: int = MAX_NODES,
    on_progress: OnProgress = lambda label, share: None,
) -> Analysis:
    """Probability, α-cuts, cut sets (the `listed` likeliest), importance and possibility.

    `on_progress` gets a label and the share done, and may raise to stop the work.
    """
    if not 0 <= listed <= MAX_LISTED:
        raise InputError(f"Between 0 and {MAX_LISTED:,} cut sets can be listed.")
    if not 1 <= max_nodes <= LARGEST_MAX_NODES:
        raise InputError(f"The node limit must lie between 1 and {LARGEST_MAX_NODES:,}.")
    require_valid(tree)
    nodes = nodes_in_use(tree, with_causes=False)
    circuit = Circuit(nodes)
    try:
        built = build(circuit, max_nodes, lambda label, share: on_progress(label, 0.7 * share))
    except TooLargeError:
        raise TreeTooLargeError(
            f"The tree is too large for an exact analysis: its decision diagram does not fit the "
            f"limit of {max_nodes:,} nodes and {max_nodes * STEPS_PER_NODE:,} steps. "
            "Analyse a part of it, by choosing a lower gate as the top event."
        ) from None
    signs = circuit.signs()
    coherent = all(signs[key] == {True} for key in circuit.events)
    missing = [event.name for event in circuit.events.values() if event.probability is None]
    notes = []

    on_progress("Computing probabilities", 0.7)
    probability, cuts_exact = None, True
    importance: list[Importance] = []
    cuts: list[AlphaCut] = []
    if missing:
        notes.append(f"There is no top probability, since none is given for {some_names(missing)}.")
    else:
        function = built.function()
        probability, importance = probability_and_importance(function)
        two_way = {event.name for key, event in circuit.events.items() if len(signs[key]) == 2}
        cuts, cuts_exact = alpha_cuts(function, two_way)
        del function

    report = partial(on_progress, "Finding the minimal cut sets", 0.8)
    report()
    total, smallest = None, None
    likeliest: list[CutSet] = []
    try:
        family = built.cut_sets(max_nodes * STEPS_PER_NODE, report)
    except TooLargeError:
        notes.append(f"The minimal cut sets do not fit the limit of {max_nodes:,} nodes.")
    else:
        total, smallest = cutsets.count_cut_sets(family), cutsets.smallest_cut_set(family)
        likeliest = cutsets.likeliest_cut_sets(family, listed, quantified=not missing)
        if total >= 10**_MAX_COUNT_DIGITS:
            total = None
            notes.append(f"There are more than 1e{_MAX_COUNT_DIGITS} minimal cut sets.")

    on_progress("Computing the possibility", 0.95)
    try:
        possibility = top_possibility(tree)
    except InputError as reason:
        possibility = None
        notes.append(f"There is no failure possibility. {reason}")

    gates = [node for node in nodes if isinstance(node, Gate)]
    if not coherent:
        notes.append(
            "The tree has negations. Each cut set is a smallest set of failures that causes the "
            "top event while all else works; the events that must work are not listed."
        )
    if not cuts_exact:
        notes.append("The α-cuts enclose the true ones: many uncertain events act both ways.")
    if any(gate.kind == "priority-and" for gate in gates):
        notes.append("For probability and cut sets, priority-AND counts as AND: order is ignored.")
    if tree.dependencies:
        notes.append("Dependencies act on the possibility. The probability leaves them out.")
    return Analysis(
        top=nodes[-1].name,
        probability=probability,
        minimal_cut_sets=total,
        smallest_cut_set=smallest,
        gates=len(gates),
        basic_events=len(circuit.events),
        coherent=coherent,
        alpha_cuts=tuple(cuts),
        alpha_cuts_exact=cuts_exact,
        cut_sets=tuple(likeliest),
        importance=tuple(importance),
        possibility=possibility,
        notes=tuple(notes),
    )
