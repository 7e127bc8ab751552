import math
from xml.etree import ElementTree

import pytest

from wearwise.errors import InputError
from wearwise.faulttree import to_open_psa
from wearwise.faulttree.openpsa.reading import parse_tree

PARAMETERS = "".join(
    f'<define-parameter name="{name}" unit="{unit}"><float value="{value}"/></define-parameter>'
    for name, unit, value in [("r", "years-1", 0.1), ("f", "fit", 1e4), ("y", "years", 2)]
)
R, F, Y = (f'<parameter name="{name}"/>' for name in "rfy")
NOW = "<system-mission-time/>"


def tree_of(formula, events):
    gate = f'<define-gate name="Top">{formula}</define-gate>'
    text = f'<opsa-mef><define-fault-tree name="T">{gate}{events}</define-fault-tree></opsa-mef>'
    return parse_tree([("tree.xml", text.encode())])


def probability(expression):
    event = f'<define-basic-event name="A">{expression}</define-basic-event>'
    return tree_of('<basic-event name="A"/>', event + PARAMETERS).events[0].probability


@pytest.mark.parametrize(
    ("expression", "hazard"),
    [
        (f"<exponential>{F}{NOW}</exponential>", 0.0876),
        (f"<exponential>{F}{Y}</exponential>", 0.1752),
        (f"<exponential>{R}{Y}</exponential>", 0.2),
        (f'<exponential>{R}<float value="3"/></exponential>', 0.3),
        (f'<exponential><mul>{R}<float value="2"/></mul>{NOW}</exponential>', 0.2),
        (f'<Weibull>{Y}<float value="2"/><float value="0"/>{NOW}</Weibull>', 0.25),
    ],
)
def test_rates_and_times_are_brought_to_one_unit(expression, hazard):
    assert probability(expression) == pytest.approx(-math.expm1(-hazard))


@pytest.mark.parametrize(
    "expression",
    [
        f'<exponential><div>{R}<float value="8760"/></div>{NOW}</exponential>',
        f'<periodic-test>{R}<float value="1"/><float value="1"/>{NOW}</periodic-test>',
        f"<exp><neg><mul>{R}{NOW}</mul></neg></exp>",
    ],
)
def test_a_unit_in_doubt_is_refused(expression):
    with pytest.raises(InputError, match="mixes hours with another unit"):
        probability(expression)


def test_a_wide_xor_is_exported_in_pairs_and_reads_back_whole():
    inputs = "".join(f'<basic-event name="{name}"/>' for name in "ABCD")
    events = "".join(f'<define-basic-event name="{name}"/>' for name in "ABCD")
    tree = tree_of(f"<xor>{inputs}</xor>", events)
    exported = to_open_psa(tree)
    assert [len(gate) for gate in ElementTree.fromstring(exported).iter("xor")] == [2, 2, 2]
    assert parse_tree([("again.xml", exported)]) == tree


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (f"<exponential>{Y}{NOW}</exponential>", "is in years, but must be a rate"),
        (f"<exponential>{F}{R}</exponential>", "is in years-1, but must be a time"),
        (R, "a parameter in years-1 is no probability"),
    ],
)
def test_a_declared_unit_must_suit_its_place(expression, cause):
    with pytest.raises(InputError, match=cause):
        probability(expression)
