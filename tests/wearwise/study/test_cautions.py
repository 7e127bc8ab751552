import numpy as np
import pytest

from wearwise.study import check_study, parse_study
from wearwise.study.beginning import new_study
from wearwise.study.cautions import cautions_of
from wearwise.study.checks.blends import both_blends
from wearwise.study.regions import membership
from wearwise.study.structure import draft_of
from wearwise.study.systems import ageing_system

GEOMETRIC = {"defuzzifier": "geometric_average"}


def only_warning(document):
    [finding] = check_study(document)
    assert finding.severity == "warning"
    assert cautions_of(parse_study(document)) == [finding.message]
    return finding.message


def test_a_long_vague_answer_that_swamps_a_short_one_is_warned_of(breaker, put):
    breaker["ageing"]["range"] = [0, 15000]
    breaker["ageing"]["sets"] |= {"Medium": [6000, 8000, 12000, 15000], "Small": [0, 320, 480, 800]}
    put(breaker, "ageing.sets.High", breaker["ageing"]["sets"]["Medium"])
    assert "makes “Worn” last" in only_warning(breaker)
    put(breaker, "ageing.operators", GEOMETRIC)
    assert check_study(breaker) == []


def test_a_range_that_cuts_an_answer_short_says_by_how_much(breaker):
    breaker["ageing"] |= {"range": [0, 8000], "operators": GEOMETRIC}
    breaker["ageing"]["sets"]["High"] = [6000, 8000, 12000, 15000]
    # What is left is a ramp from 6,000 to 8,000 h, whose centroid is 7,333 h.
    assert "counts as 4.6 working years, not 6.4" in only_warning(breaker)


def test_a_mean_life_typed_as_a_rate_is_warned_of(breaker):
    breaker["states"][-1]["failure_rate"] = 650
    assert "mean life of 5.5 seconds" in only_warning(breaker)


def test_the_spread_that_a_new_study_starts_with_is_said_to_be_assumed(breaker):
    document = new_study(breaker) | {"calendar_unanswered": False}
    document["states"][0]["spread_words"] = "The first: 1 month; the last: 3 months"
    [caution] = cautions_of(parse_study(document))
    assert "units in “Worn” is a default" in caution


def test_the_geometric_average_is_for_times_above_zero(breaker, put):
    breaker["ageing"]["operators"] = breaker["repair"]["operators"] = GEOMETRIC
    formula = {"kind": "linear", "constant": 7000, "coefficients": {"Interrupted current": -240}}
    put(breaker, "ageing.sets.High", formula)
    assert {(f.severity, f.location[:2]) for f in check_study(breaker)} == {
        ("error", ("repair", "operators")),
        ("error", ("ageing", "sets")),
    }


@pytest.mark.parametrize(
    ("operators", "sets"),
    [
        ({}, {}),
        ({"conjunction": "product", "implication": "product", "aggregation": "bounded_sum"}, {}),
        ({}, {0: 900, 1: {"kind": "gaussian", "mean": 3000, "sd": 400}}),
    ],
)
def test_the_quick_estimates_of_both_blends_agree_with_the_engine(pump, operators, sets):
    ageing = pump["ageing"]
    ageing["operators"] = operators
    ageing["sets"] |= {list(ageing["sets"])[place]: shape for place, shape in sets.items()}
    draft = draft_of(pump)
    cases = np.random.default_rng(1).uniform(
        *np.array([f["range"] for f in pump["factors"]]).T, (40, 2)
    )
    degrees = {
        (factor["name"], level): membership(shape, values)
        for factor, values in zip(draft["factors"], cases.T, strict=True)
        for level, shape in factor["sets"].items()
    }
    rules = [rule for rule in draft["ageing"]["rules"] if rule["state"] == "Scored"]
    for estimate, blend in zip(
        both_blends(draft["ageing"], rules, degrees), ({}, GEOMETRIC), strict=True
    ):
        study = parse_study(pump | {"ageing": ageing | {"operators": operators | blend}})
        assert estimate == pytest.approx(ageing_system(study).infer_many(cases)[:, 1], rel=0.02)
