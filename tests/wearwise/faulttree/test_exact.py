import json
import math
import random
from itertools import product

import pytest

from wearwise.errors import InputError
from wearwise.faulttree import BasicEvent, FaultTree, Gate, HouseEvent, analyse, load_tree
from wearwise.faulttree.exact import probability, store
from wearwise.faulttree.exact.store import NodeStore

TRUTH = {
    "or": lambda gate, v: any(v),
    "and": lambda gate, v: all(v),
    "atleast": lambda gate, v: sum(v) >= gate.at_least,
    "not": lambda gate, v: not v[0],
    "xor": lambda gate, v: sum(v) % 2 == 1,
    "nand": lambda gate, v: not all(v),
    "nor": lambda gate, v: not any(v),
    "iff": lambda gate, v: v[0] == v[1],
    "imply": lambda gate, v: not v[0] or v[1],
    "cardinality": lambda gate, v: gate.at_least <= sum(v) <= gate.at_most,
}


def random_tree(seed):
    """Odd seeds give coherent trees. Unused names are favoured, so that modules arise."""
    rng = random.Random(seed)
    events = []
    for index in range(rng.randint(3, 7)):
        low, middle, high = sorted(rng.random() for _ in range(3))
        bounds = {"low": low, "high": high} if index < 3 else {}
        events.append(BasicEvent(name=f"e{index}", probability=middle, **bounds))
    house = HouseEvent(name="h", state=rng.random() < 0.5)
    names = [event.name for event in events] + ["h"]
    unused, gates = names[:], []
    while len(unused) > 1:
        kind = rng.choice(["or", "and", "atleast"] if seed % 2 else [*TRUTH, "or", "and"])
        size = {"not": 1, "iff": 2, "imply": 2}.get(kind, rng.randint(2, 4))
        inputs = []
        while len(inputs) < size:
            name = rng.choice(unused if unused and rng.random() < 0.65 else names)
            if name not in inputs:
                inputs.append(name)
                unused = [other for other in unused if other != name]
        least = rng.randint(1, size)
        limits = {"at_least": least, "at_most": rng.randint(least, size)}
        gates.append(Gate(name=f"g{len(gates)}", kind=kind, inputs=inputs, **limits))
        names.append(gates[-1].name)
        unused.append(gates[-1].name)
    return FaultTree(name="random", gates=gates, events=events, houses=[house])


def failing_states(tree):
    states = []
    for failed in product([False, True], repeat=len(tree.events)):
        value = {event.name: state for event, state in zip(tree.events, failed, strict=True)}
        down = frozenset(name for name, state in value.items() if state)
        value["h"] = tree.houses[0].state
        for gate in tree.gates:
            value[gate.name] = TRUTH[gate.kind](gate, [value[name] for name in gate.inputs])
        if value[tree.gates[-1].name]:
            states.append(down)
    return states


def enumerated(states, chances):
    return sum(
        math.prod(p if name in state else 1 - p for name, p in chances.items()) for state in states
    )


def assert_matches_enumeration(tree):
    states = failing_states(tree)
    chances = {event.name: event.probability for event in tree.events}
    result = analyse(tree)
    top = enumerated(states, chances)
    assert result.probability == pytest.approx(top, abs=1e-12)

    minimal = [state for state in states if not any(other < state for other in states)]
    assert result.minimal_cut_sets == len(minimal)
    assert result.smallest_cut_set == min(map(len, minimal), default=None)
    assert {frozenset(row.events) for row in result.cut_sets} == set(minimal)
    likeliest = sorted((math.prod(chances[n] for n in cut) for cut in minimal), reverse=True)
    assert [row.probability for row in analyse(tree, listed=3).cut_sets] == pytest.approx(
        likeliest[:3]
    )

    for row in result.importance:
        certain, impossible = (enumerated(states, chances | {row.event: p}) for p in (1, 0))
        assert row.birnbaum == pytest.approx(certain - impossible, abs=1e-12)
        if top:
            assert row.criticality == pytest.approx(1 - impossible / top, abs=1e-9)
            assert row.achievement_worth == pytest.approx(certain / top, abs=1e-9)
            assert row.diagnosis == pytest.approx(row.probability * certain / top, abs=1e-9)
            assert row.reduction_worth == (pytest.approx(top / impossible) if impossible else None)

    halfway = [
        {(end + event.probability) / 2 for end in event.triple[::2]} for event in tree.events
    ]
    corners = [enumerated(states, dict(zip(chances, c, strict=True))) for c in product(*halfway)]
    cut = result.alpha_cuts[2]
    assert (cut.alpha, cut.low, cut.high) == pytest.approx((0.5, min(corners), max(corners)))


def test_random_trees_match_the_enumeration_of_all_states():
    for seed in range(80):
        assert_matches_enumeration(random_tree(seed))


def test_the_compiled_kernel_with_collection_gives_the_same(monkeypatch):
    monkeypatch.setattr(store, "INTERPRETED_STEPS", 5)
    monkeypatch.setattr(store, "_STEPS_BETWEEN_REPORTS", 7)
    monkeypatch.setattr(store, "_FIRST_COLLECTION", 1)
    for seed in range(100, 120):
        assert_matches_enumeration(random_tree(seed))


def test_with_too_many_two_way_events_the_cuts_enclose_the_true_ones_and_say_so(monkeypatch):
    tree = FaultTree(
        name="parity",
        gates=[Gate(name="top", kind="xor", inputs=list("abc"))],
        events=[BasicEvent(name=name, low=0.1, probability=0.3, high=0.8) for name in "abc"],
    )
    true = analyse(tree).alpha_cuts[0]
    monkeypatch.setattr(probability, "MAX_TWO_WAY_EVENTS", 2)
    result = analyse(tree)
    assert result.alpha_cuts[0].low <= true.low + 1e-12
    assert result.alpha_cuts[0].high >= true.high - 1e-12
    assert not result.alpha_cuts_exact
    assert any("enclose" in note for note in result.notes)


@pytest.mark.parametrize("name", ["theatre", "ne574", "three_motor", "baobab1", "HIPPS"])
def test_public_trees_give_the_results_of_scram(outside, name):
    folder = outside / "faulttrees"
    expected = json.loads((folder / "expected.json").read_text())[name]
    result = analyse(load_tree(*(folder / file for file in expected["files"])))
    assert result.top == expected["top"]
    assert result.probability == pytest.approx(expected["probability"], rel=5e-6)
    assert result.minimal_cut_sets == expected["minimal_cut_sets"]


def voting(k, n, chance=0.1):
    events = [BasicEvent(name=f"e{index}", probability=chance) for index in range(n)]
    gate = Gate(name="top", kind="atleast", at_least=k, inputs=[event.name for event in events])
    return FaultTree(name="voting", gates=[gate], events=events)


def test_cut_sets_are_counted_exactly_far_beyond_listing():
    result = analyse(voting(35, 70, 0.5), listed=5)
    assert result.minimal_cut_sets == math.comb(70, 35)
    assert result.probability == pytest.approx(0.5 + math.comb(70, 35) / 2**71)
    assert [len(row.events) for row in result.cut_sets] == [35] * 5


def test_a_chain_far_deeper_than_the_recursion_limit_is_analysed():
    depth = 1500
    gates = [
        Gate(name=f"g{i}", kind="and" if i % 2 else "or", inputs=[f"e{i}", f"g{i + 1}"])
        for i in range(depth)
    ]
    gates.append(Gate(name=f"g{depth}", kind="or", inputs=["e1"]))
    events = [BasicEvent(name=f"e{i}", probability=0.5) for i in range(depth)]
    result = analyse(FaultTree(name="chain", gates=gates, events=events), listed=2)
    assert result.probability == pytest.approx(2 / 3)
    assert [row.events for row in result.cut_sets] == [("e0",), ("e1", "e2")]


def test_a_diagram_beyond_the_node_limit_is_refused_with_the_limit():
    with pytest.raises(InputError, match=r"too large.*limit of 300 nodes"):
        analyse(voting(20, 40), max_nodes=300)


def test_a_diagram_that_explodes_is_refused_long_before_it_reaches_the_limit(monkeypatch):
    rng = random.Random(1)
    events = [BasicEvent(name=f"e{i}", probability=0.01) for i in range(200)]
    gates = [
        Gate(name=f"g{i}", kind="and", inputs=[event.name for event in rng.sample(events, 3)])
        for i in range(500)
    ]
    top = Gate(name="top", kind="or", inputs=[gate.name for gate in gates])
    sizes, apply = [], NodeStore.apply
    monkeypatch.setattr(
        NodeStore, "apply", lambda s, *args: sizes.append(s.size) or apply(s, *args)
    )
    with pytest.raises(InputError, match="too large"):
        analyse(FaultTree(name="tangle", gates=[*gates, top], events=events), max_nodes=100_000)
    assert max(sizes) < 50_000


def test_without_probabilities_the_cut_sets_are_still_found():
    result = analyse(voting(2, 4, None))
    assert (result.probability, result.minimal_cut_sets) == (None, 6)
    assert "none is given for" in result.notes[0]
