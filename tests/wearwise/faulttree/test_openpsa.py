import json
import math

import numpy as np
import pytest
from scipy.linalg import expm

from wearwise.errors import InputError
from wearwise.faulttree import (
    BasicEvent,
    FaultTree,
    Gate,
    HouseEvent,
    analyse,
    motor_example,
    to_open_psa,
)
from wearwise.faulttree.openpsa.reading import parse_tree

TOP = '<define-gate name="top"><event name="a"/></define-gate>'
TIME = "<system-mission-time/>"


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def event(name, expression):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


def model(body):
    return f'<opsa-mef>\n<define-fault-tree name="t">\n{body}</define-fault-tree></opsa-mef>'


def read(body, **options):
    return parse_tree([("model.xml", model(body).encode())], **options)


def chance_of(expression, more="", **options):
    return read(TOP + event("a", expression) + more, **options).events[0].probability


BINS = f"<bin>{floats(0.2, 3)}</bin><bin>{floats(1, 1)}</bin>"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (f"<exponential>{floats(1e-4)}{TIME}</exponential>", 1 - math.exp(-0.876)),
        (f"<GLM>{floats(0.1, 0.01, 0.03, 10)}</GLM>", 0.25 - 0.15 * math.exp(-0.4)),
        (f"<Weibull>{floats(100, 2, 10, 60)}</Weibull>", 1 - math.exp(-0.25)),
        (f"<periodic-test>{floats(0.001, 100, 30, 250)}</periodic-test>", 1 - math.exp(-0.02)),
        (f"<periodic-test>{floats(0.001, 100, 0, 200)}</periodic-test>", 1 - math.exp(-0.1)),
        (f"<div><sub>{floats(1, 0.2, 0.3)}</sub><int value='4'/></div>", 0.125),
        (f"<ite><lt>{floats(2, 1)}</lt>{floats(0.1, 0.2)}</ite>", 0.2),
        (f"<switch><case><bool value='true'/>{floats(0.3)}</case>{floats(0.4)}</switch>", 0.3),
        (f"<lognormal-deviate>{floats(0.01, 3, 0.95)}</lognormal-deviate>", 0.01),
        (f"<lognormal-deviate>{floats(-5, 1)}</lognormal-deviate>", math.exp(-4.5)),
        (f"<beta-deviate>{floats(1, 9)}</beta-deviate>", 0.1),
        (f"<histogram>{floats(0)}{BINS}</histogram>", 0.225),
    ],
)  # fmt: skip
def test_expressions_take_their_closed_forms(expression, expected):
    assert chance_of(expression) == pytest.approx(expected)


@pytest.mark.parametrize("repair_rate", [0.02, 0.004, 0.001])
def test_a_periodic_test_with_repair_matches_its_markov_chain(repair_rate):
    rates = np.array([[-0.004, 0.004, 0], [0, 0, 0], [repair_rate, 0, -repair_rate]])
    found = np.array([[1, 0, 0], [0, 0, 1], [0, 0, 1]])
    state = np.array([1, 0, 0])
    for hours in (30, 100, 100):
        state = state @ expm(rates * hours) @ found
    expected = 1 - (state @ expm(rates * 45))[0]
    expression = f"<periodic-test>{floats(0.004, repair_rate, 100, 30, 275)}</periodic-test>"
    assert chance_of(expression) == pytest.approx(expected)


def test_a_long_chain_of_parameters_is_followed_to_the_mission_time():
    chain = "".join(
        f'<define-parameter name="p{i}"><parameter name="p{i + 1}"/></define-parameter>'
        for i in range(1500)
    )
    chain += f'<define-parameter name="p1500">{TIME}</define-parameter>'
    assert chance_of('<parameter name="p0"/>', chain, mission_time=0.5) == 0.5


def test_a_private_name_hides_a_public_one_and_formulas_nest():
    tree = read(
        '<define-gate name="top"><and><gate name="c.g"/><not><event name="a"/></not>'
        '<constant value="true"/></and></define-gate>'
        '<define-component name="c" role="private">'
        f'<define-gate name="g"><event name="a"/></define-gate>{event("a", floats(0.5))}'
        f"</define-component>{event('a', floats(0.1))}"
    )
    assert analyse(tree).probability == pytest.approx(0.5 * 0.9)


@pytest.mark.parametrize(
    ("kind", "factors", "alone", "pair", "all_three"),
    [
        ("beta-factor", [0.2], 0.08, 0, 0.02),
        ("MGL", [0.2, 0.3], 0.08, 0.007, 0.006),
        ("alpha-factor", [0.7, 0.2, 0.1], 0.07 / 1.4, 0.02 / 1.4, 0.03 / 1.4),
        ("phi-factor", [0.7, 0.2, 0.1], 0.07, 0.02, 0.01),
    ],
)
def test_common_cause_groups_are_expanded(kind, factors, alone, pair, all_three):
    members = "".join(f'<basic-event name="{name}"/>' for name in "abc")
    listed = "".join(f"<factor>{floats(factor)}</factor>" for factor in factors)
    tree = read(
        f'{TOP}<define-CCF-group name="g" model="{kind}"><members>{members}</members>'
        f"<distribution>{floats(0.1)}</distribution><factors>{listed}</factors></define-CCF-group>",
        top="top",
    )
    expected = 1 - (1 - alone) * (1 - pair) ** 2 * (1 - all_three)
    assert analyse(tree).probability == pytest.approx(expected)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (TOP, "line 3: the event “a” is not defined"),
        (TOP + event("A", floats(0.1)), "Is “A” meant"),
        (TOP + event("a", floats(0.1)) * 2, "“a” is defined twice"),
        (TOP + event("a", floats(1.5)), "is 1.5, outside 0 to 1"),
        (TOP + event("a", floats("0,5")), "“0,5” is not a number"),
        (TOP + event("a", floats("nan")), "not a number"),
        (TOP + event("a", "0.5"), "holds the text “0.5”"),
        (TOP + event("a", floats(0.1, 0.2)), "one expression, and holds 2"),
        (TOP + event("a", f"<div>{floats(1, 0)}</div>"), "<div> has no value"),
        (TOP + event("a", "<extern-function name='f'/>"), "<extern-function> is not supported"),
        (TOP + event("a", f"<periodic-test>{floats(1) * 11}</periodic-test>"), "with 11 arguments"),
        (TOP + "<define-substitution/>", "<define-substitution> is not supported"),
        ('<define-gate name="g"><inhibit/></define-gate>', "<inhibit> is not supported"),
        ('<define-gate name="g"><gate name="g"/></define-gate>', "line 3: there is a cycle"),
        (TOP + TOP.replace("top", "other") + event("a", ""), "2 top events"),
        (TOP + "<define-gate>", "line 3: the XML is faulty"),
        ("<not>" * 200, "limit of 100 levels"),
        (
            TOP + event("a", "<parameter name='p'/>")
            + "<define-parameter name='p'><parameter name='p'/></define-parameter>",
            "cycle of parameters: p → p",
        ),
    ],
)  # fmt: skip
def test_what_cannot_be_read_is_refused_by_name(body, words):
    with pytest.raises(InputError, match=words):
        read(body)


def test_entities_are_refused_before_any_is_expanded():
    text = '<!DOCTYPE opsa-mef [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + model("<label>&b;</label>")
    with pytest.raises(InputError, match="declares entities"):
        parse_tree([("model.xml", text.encode())])


@pytest.mark.parametrize(
    ("declared", "saved"), [("UTF-8", "utf-16"), ("windows-1251", "cp1251"), ("UTF-8", "utf-8-sig")]
)
def test_any_usual_encoding_is_read(declared, saved):
    text = f'\n<?xml version="1.0" encoding="{declared}"?>\r\n<!DOCTYPE opsa-mef>'
    text += model(TOP + event("a", "<label>Насос</label>"))
    assert parse_tree([("model.xml", text.encode(saved))]).events[0].label == "Насос"


ODD_NAMES = ["<b>x</b>", "=1+1", "Насос", "Αντλία", "a.b", "a b", "a-b"]
ODD_TREE = FaultTree(
    name="$5_ #a",
    top="2 of all",
    gates=[
        Gate(name="2 of all", kind="atleast", at_least=2, inputs=[*ODD_NAMES, "on"]),
        Gate(name="spare", kind="cardinality", at_least=0, at_most=1, inputs=ODD_NAMES),
    ],
    events=[BasicEvent(name=n, label=n, x0=0.3, undeveloped=True) for n in ODD_NAMES],
    houses=[HouseEvent(name="on", state=True)],
)


@pytest.mark.parametrize("tree", [motor_example(), ODD_TREE], ids=["motor", "odd names"])
def test_a_tree_survives_a_round_trip(tree):
    assert parse_tree([("out.xml", to_open_psa(tree))]) == tree


def test_the_command_reads_several_files_and_names_the_option_for_several_tops(cli, tmp_path):
    gates, data = tmp_path / "gates.xml", tmp_path / "data.xml"
    gates.write_text(model(TOP + TOP.replace("top", "other")))
    data.write_text(f"<opsa-mef><model-data>{event('a', floats(0.25))}</model-data></opsa-mef>")
    refused = cli("faulttree", gates, data)
    assert refused.code == 1
    assert "--top" in refused.err
    result = json.loads(cli("faulttree", gates, data, "--top", "other", "--json").out)
    assert (result["top"], result["probability"], result["minimal_cut_sets"]) == ("other", 0.25, 1)
    assert "about 1 in 4" in cli("faulttree", gates, data, "--top", "top").out
