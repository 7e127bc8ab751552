import pytest

from wearwise.errors import InputError
from wearwise.faulttree import BasicEvent, Dependency, FaultTree, Gate, analyse, check_tree


def gate(name, inputs, kind="or", **fields):
    return Gate(name=name, kind=kind, inputs=inputs.split(), **fields)


def tree_of(*gates, **fields):
    events = [BasicEvent(name=name, probability=0.1) for name in "ab"]
    return FaultTree(name="tree", gates=gates, events=events, **fields)


@pytest.mark.parametrize(
    ("tree", "words"),
    [
        (tree_of(), "has no gate"),
        (tree_of(gate("t", "a x")), "“t” uses “x”, which is not defined"),
        (tree_of(gate("t", "g"), gate("g", "a h"), gate("h", "g")), "cycle: g → h → g"),
        (tree_of(gate("t", "a"), gate("u", "b")), "2 top events: “t” and “u”"),
        (tree_of(gate("t", "a"), top="a"), "“a” is not a gate"),
        (tree_of(gate("a", "b")), "“a” is defined 2 times"),
        (tree_of(gate("t", "")), "has no inputs"),
        (tree_of(gate("t", "a b", "not")), "takes one input, but has 2"),
        (tree_of(gate("t", "a b", "atleast", at_least=3)), "asks for 3 of its inputs"),
        (tree_of(gate("t", "a a b", "atleast", at_least=2)), "counts “a” more than once"),
        (tree_of(gate("t", "a"), dependencies=[Dependency(cause="t", effect="a")]), "cycle"),
        (tree_of(gate("t", "a"), dependencies=[Dependency(cause="x", effect="a")]), "names “x”"),
    ],
)
def test_a_faulty_tree_is_refused_with_its_cause(tree, words):
    with pytest.raises(InputError, match=words):
        analyse(tree)


def test_an_unfinished_gate_outside_the_top_event_is_no_problem():
    assert check_tree(tree_of(gate("t", "a"), gate("spare", ""), top="t")) == []
