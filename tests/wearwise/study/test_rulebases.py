import re
from pathlib import Path

import numpy as np
import pytest

from wearwise.errors import InputError
from wearwise.examples import example_document, example_names
from wearwise.fuzzy import parse_fis
from wearwise.study import parse_study, schema
from wearwise.study.rulebases import export_rule_base, import_rule_base
from wearwise.study.systems import ageing_system, ageing_system_from, repair_system

FAN = (Path(__file__).parents[2] / "data/fan.fis").read_text(encoding="utf-8")
TWO_STATES = {"name": "Fan", "states": [{"name": "New"}, {"name": "Worn"}]}


@pytest.fixture
def breaker():
    return example_document("circuit-breaker")


def imported(document, text, repair_of=None):
    return import_rule_base(document, parse_fis(text), repair_of).document


def round_trip(document, repair_of=None):
    return imported(document, export_rule_base(document, repair_of).text, repair_of)


@pytest.mark.parametrize("name", example_names())
def test_every_rule_base_of_the_examples_gives_the_same_results_and_comes_back_unchanged(name):
    document = example_document(name)
    study = parse_study(document)
    for state in [None, *{rule.state for rule in study.repair.rules}]:
        ours = ageing_system(study) if state is None else repair_system(study, state)[0]
        theirs = parse_fis(export_rule_base(document, state).text)
        shares = np.random.default_rng(1).random((50, len(theirs.inputs)))
        shares[:2] = [[0], [1]]
        rows = [each.low for each in theirs.inputs] + shares * [
            e.high - e.low for e in theirs.inputs
        ]
        expected = ours.infer_many(rows[:, : len(ours.inputs)])
        assert theirs.infer_many(rows) == pytest.approx(expected, rel=1e-12, nan_ok=True)
        assert round_trip(document, state) == document


def test_a_study_without_rules_is_rebuilt_from_its_files(breaker):
    for rule in breaker["ageing"]["rules"]:
        del rule["words"]  # which a .fis file has no place for
    rebuilt = imported({"states": breaker["states"]}, export_rule_base(breaker).text)
    rebuilt = imported(rebuilt, export_rule_base(breaker, "Worn").text, "Worn")
    assert rebuilt["ageing"] == breaker["ageing"]
    assert rebuilt["repair"]["rules"] == breaker["repair"]["rules"]
    assert rebuilt["factors"] == [{k: breaker["factors"][0][k] for k in ("name", "range", "sets")}]


def test_the_file_suits_octave(breaker):
    file = export_rule_base(breaker)
    assert "Name='Interrupted_current'" in file.text
    assert "MF1='Good':'trimf',[-30 10 30]" in file.text
    assert "4, 1 0 (1) : 1" in file.text
    assert not file.notes


def test_an_edited_file_changes_only_what_was_edited(breaker):
    for rule in breaker["ageing"]["rules"]:
        rule["words"] = "as the expert said"
    text = export_rule_base(breaker).text.replace("3, 0 2 (1)", "3, 0 1 (1)")
    after = imported(breaker, text)
    assert breaker["ageing"]["rules"][3]["then"] == "Small"
    breaker["ageing"]["rules"][3] = {
        "state": "Worn",
        "if": {"Interrupted current": "Heavy"},
        "then": "Very small",
    }
    assert after == breaker


def test_changed_rules_are_no_longer_derived_from_the_factors_effects(breaker):
    breaker["factors"][0] |= {"normal": "Good", "effects": {"Heavy": {"ratio": 0.5}}}
    breaker["ageing"]["rules"][2]["derived"] = True
    assert round_trip(breaker) == breaker
    text = export_rule_base(breaker).text.replace("3, 0 2 (1)", "3, 0 1 (1)")
    result = import_rule_base(breaker, parse_fis(text))
    assert not result.document["factors"][0].keys() & {"normal", "effects"}
    assert not any("derived" in rule for rule in result.document["ageing"]["rules"])
    assert "effects of “Interrupted current”" in result.notes[0]


def test_awkward_names_come_back(breaker):
    names = ["a b", "a_b", "<b>'Ω'</b>, 5 %"]
    factor = breaker["factors"][0]
    factor["sets"] = dict(zip(names, factor["sets"].values(), strict=True))
    for rule, name in zip(breaker["ageing"]["rules"][1:], names, strict=True):
        rule["if"] = {factor["name"]: name}
    assert round_trip(breaker) == breaker


def test_exact_answers_make_a_sugeno_file_and_a_mixture_is_flagged(breaker):
    breaker["ageing"]["sets"]["Very small"] = 400
    assert "mixes exact" in export_rule_base(breaker).notes[0]
    assert round_trip(breaker) == breaker
    line = {"kind": "linear", "constant": 4000, "coefficients": {"Interrupted current": -50}}
    breaker["ageing"]["sets"] |= {"Small": 1200, "Medium": line, "High": 5000, "Unused": [1, 2, 3]}
    file = export_rule_base(breaker)
    assert "Type='sugeno'" in file.text
    assert "'linear',[-50 4000]" in file.text
    assert not file.notes
    assert round_trip(breaker) == breaker


def test_exact_answers_need_no_range(breaker):
    del breaker["ageing"]["range"]
    breaker["ageing"]["sets"] = {"Very small": 400, "Small": 1200, "Medium": 2600, "High": 5000}
    assert "Range=[0 5000]" in export_rule_base(breaker).text
    assert round_trip(breaker) == breaker


def test_a_study_without_factors_comes_back(breaker):
    breaker["factors"] = []
    breaker["ageing"]["rules"][1:] = [{"state": "Worn", "if": {}, "then": "High"}]
    assert "NumInputs=1" in export_rule_base(breaker).text
    assert round_trip(breaker) == breaker


def test_a_foreign_file_keeps_its_results_though_or_is_split():
    result = import_rule_base(TWO_STATES, parse_fis(FAN))
    assert "“speed” is taken as the transition time of “New”" in result.notes[0]
    factors = [schema.Variable(**factor) for factor in result.document["factors"]]
    system = ageing_system_from(
        ["New", "Worn"], factors, schema.Ageing(**result.document["ageing"])
    )
    rows = np.random.default_rng(1).random((50, 2)) * [40, 1]
    assert system.infer_many(rows) == pytest.approx(parse_fis(FAN).infer_many(rows), nan_ok=True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 0, 2", "-2 0, 2", "Rule 3 uses NOT"),
        ("2 0, 2 (1)", "2 0, 2 (0.5)", "Rule 3 has a weight of 0.5"),
        ("OrMethod='max'", "OrMethod='probor'", "Rule 2 uses OR"),
        ("'centroid'", "'bisector'", "The defuzzifier is bisector"),
        ("AggMethod='max'", "AggMethod='sum'", "The aggregation is sum"),
        ("'trimf',[0 0 20]", "'zmf',[0 20]", "“cool” of “température” is a zmf"),
    ],
)
def test_what_a_study_cannot_hold_is_refused(old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        imported(TWO_STATES, FAN.replace(old, new))


def test_outputs_must_fit_the_study(breaker):
    with pytest.raises(InputError, match="call it “As new” or “Worn”"):
        imported(breaker, FAN)
    with pytest.raises(InputError, match=re.escape("Range=[0 1]")):
        imported(breaker, FAN.replace("speed", "unchanged"), "Worn")
    with pytest.raises(InputError, match="Name the degradation states first"):
        imported({"name": "Blank"}, FAN)


def test_levels_that_other_states_need_cannot_be_dropped(breaker):
    text = FAN.replace("speed", "as_new").replace("température", "interrupted current")
    with pytest.raises(InputError, match=r"no level “Good”.*“Worn” need"):
        imported(breaker, text)


def test_an_unfinished_rule_base_cannot_be_exported(breaker):
    with pytest.raises(InputError, match="no rules yet"):
        export_rule_base(TWO_STATES)
    del breaker["factors"][0]["range"]
    with pytest.raises(InputError, match="unfinished"):
        export_rule_base(breaker)
