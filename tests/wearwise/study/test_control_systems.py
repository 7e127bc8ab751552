"""Rule bases to and from scikit-fuzzy, whose own simulation is the judge of the results."""

import re

import numpy as np
import pytest
import skfuzzy
from hypothesis import given
from hypothesis import strategies as st
from skfuzzy import control

from wearwise.errors import InputError
from wearwise.examples import example_document, example_names
from wearwise.fuzzy import Gaussian, Trapezoid, Triangle, parse_fis
from wearwise.study.rulebases import (
    export_control_system,
    export_rule_base,
    import_control_system,
    import_rule_base,
)
from wearwise.study.rulebases.exporting import system_of
from wearwise.study.rulebases.sampled_sets import shape_through

pytestmark = pytest.mark.filterwarnings("ignore:Passing more than 2 positional")

BLANK = {"name": "Pump", "states": [{"name": "New"}, {"name": "Worn"}]}
EXACT = {"Very small": 400, "Small": 1200, "Medium": 1200, "High": 5000}
LINE = {"kind": "linear", "constant": 4000, "coefficients": {"Interrupted current": -50}}


@pytest.fixture
def breaker():
    return example_document("circuit-breaker")


def simulated(system, facts):
    simulation = control.ControlSystemSimulation(system)
    simulation.inputs({each.label: facts.get(each.label, 0) for each in system.antecedents})
    simulation.compute()
    return {
        name[3:-1] if name.startswith("ln(") else name: np.exp(x) if name.startswith("ln(") else x
        for name, x in simulation.output.items()
    }


def assert_same_results(document, theirs, repair_of=None, tolerance=1e-5):
    """Within a share of the output's range, at both ends, beyond them and in between."""
    ours = system_of(document, repair_of)
    shares = np.random.default_rng(1).random((8, len(ours.inputs)))
    shares[:3] = [[0], [1], [1.2]]
    for row in shares:
        facts = {
            e.name: e.low + x * (e.high - e.low) for e, x in zip(ours.inputs, row, strict=True)
        }
        expected = {name: x for name, x in ours.infer(facts).items() if not np.isnan(x)}
        span = ours.outputs[0].high - ours.outputs[0].low
        assert simulated(theirs, facts) == pytest.approx(expected, abs=tolerance * span)


def assert_carried(document, repair_of=None, **options):
    exported = export_control_system(document, repair_of)
    assert_same_results(document, exported.system, repair_of, **options)
    assert import_control_system(document, exported.system, repair_of).document == document
    return exported


@pytest.mark.parametrize("name", example_names())
def test_every_rule_base_of_the_examples_gives_the_same_results_and_comes_back_unchanged(name):
    document = example_document(name)
    for state in [None, *{rule["state"] for rule in document["repair"]["rules"]}]:
        assert_carried(document, state)


def test_a_study_without_rules_is_rebuilt_from_the_samples_alone(breaker):
    for rule in breaker["ageing"]["rules"]:
        del rule["words"]
    system = export_control_system(breaker).system
    rebuilt = import_control_system({"states": breaker["states"]}, system).document
    assert rebuilt["ageing"] == breaker["ageing"]
    assert rebuilt["factors"] == [{k: breaker["factors"][0][k] for k in ("name", "range", "sets")}]


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("defuzzifier", ["centroid", "centre_average", "geometric_average"])
def test_averages_of_values_are_carried_too(breaker, defuzzifier, exact):
    breaker["ageing"]["operators"] = {"defuzzifier": defuzzifier}
    breaker["ageing"]["rules"].append(breaker["ageing"]["rules"][2] | {"if": {}})
    breaker["ageing"]["sets"] |= EXACT if exact else {}
    notes = " ".join(assert_carried(breaker).notes)
    assert ("take exp()" in notes) == (defuzzifier == "geometric_average")


@pytest.mark.parametrize("conjunction", ["product", "bounded_product"])
def test_the_conjunction_is_carried(breaker, conjunction):
    factor = breaker["factors"][0]
    breaker["factors"].append(factor | {"name": "Second"})
    for rule in breaker["ageing"]["rules"][1:]:
        rule["if"]["Second"] = "Good"
    breaker["ageing"]["operators"] = {"conjunction": conjunction}
    assert_carried(breaker)


def test_vertical_edges_and_gaussians_narrower_than_a_step_are_carried(breaker):
    breaker["factors"][0]["sets"]["Heavy"] = [30, 30, 50, 50]
    breaker["ageing"]["sets"]["Small"] = [1000, 1000, 1001, 1001]
    breaker["ageing"]["sets"]["High"] = {"kind": "gaussian", "mean": 5000.5, "sd": 1}
    assert_carried(breaker, tolerance=1e-4)


def test_what_differs_in_use_is_noted(breaker):
    breaker["factors"].append(breaker["factors"][0] | {"name": "Idle"})
    breaker["ageing"]["operators"] = {"defuzzifier": "mean_of_maxima"}
    unused, approximate = assert_carried(breaker, tolerance=2e-3).notes
    assert "“Idle”" in unused and "approximate" in approximate
    breaker["factors"] = []
    breaker["ageing"]["rules"][1:] = []
    assert "give “(any)” any value" in assert_carried(breaker, tolerance=2e-3).notes[0]


@pytest.mark.parametrize(
    "operators, sets, message",
    [
        ({"implication": "product"}, {}, "The implication is product"),
        ({"aggregation": "bounded_sum"}, {}, "The aggregation is bounded sum"),
        ({}, {"Small": 1200}, "cannot mix exact answers (“Small”)"),
        ({}, EXACT | {"Small": LINE}, "linear answer “Small”"),
        ({"defuzzifier": "geometric_average"}, {"Small": 0}, "“Small” is not above 0"),
    ],
)
def test_what_scikit_fuzzy_would_compute_differently_is_refused(breaker, operators, sets, message):
    breaker["ageing"]["operators"] = operators
    breaker["ageing"]["sets"] |= sets
    with pytest.raises(InputError, match=re.escape(message)):
        export_control_system(breaker)


class Foreign:
    """A system as a user of scikit-fuzzy would write it."""

    def __init__(self):
        self.load = control.Antecedent(np.arange(0, 11), "load")
        self.dust = control.Antecedent(np.linspace(0, 1, 201), "dust")
        self.life = control.Consequent(np.arange(0, 9001, 10), "New")
        self.load.automf(names=["low", "usual", "high"])
        self.dust["clean"] = skfuzzy.gaussmf(self.dust.universe, 0.1, 0.3)
        self.dust["dirty"] = skfuzzy.trapmf(self.dust.universe, [0.203, 0.811, 1, 1])
        self.life["short"] = skfuzzy.trimf(self.life.universe, [0, 1500, 4000])
        self.life["long"] = skfuzzy.trapmf(self.life.universe, [3000, 6000, 9000, 9000])
        load, dust, life = self.load, self.dust, self.life
        self.rules = [
            control.Rule((load["low"] | load["usual"]) & dust["clean"], life["long"]),
            control.Rule(load["high"] | dust["dirty"], life["short"]),
        ]

    def add(self, *rule, **options):
        self.rules.append(control.Rule(*rule, **options))

    def imported(self):
        return import_control_system(BLANK, control.ControlSystem(self.rules))


def test_a_foreign_system_keeps_its_results_and_its_author_s_shapes():
    foreign = Foreign()
    result = foreign.imported()
    assert_same_results(result.document, control.ControlSystem(foreign.rules), tolerance=1e-4)
    assert result.document["factors"][1]["sets"] == {
        "clean": {"kind": "gaussian", "mean": 0.1, "sd": 0.3},
        "dirty": [0.203, 0.811, 1, 1],
    }
    assert len(result.document["ageing"]["rules"]) == 4
    assert "“dirty” of “dust” is taken as the Trapezoid" in " ".join(result.notes)


def bell(f):
    f.dust["odd"] = skfuzzy.gbellmf(f.dust.universe, 0.2, 3, 0.5)


def low_triangle(f):
    f.life["odd"] = 0.5 * skfuzzy.trimf(f.life.universe, [0, 1500, 4000])


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda f: f.add(~f.load["low"], f.life["long"]), "Rule 3 uses NOT"),
        (lambda f: f.add(f.load["low"], f.life["long"] % 0.5), "Rule 3 has a weight of 0.5"),
        (lambda f: f.add(f.load["low"] & f.load["high"], f.life["long"]), "two sets of “load”"),
        (lambda f: f.add(f.life["short"], f.life["long"]), "depends on the output “New”"),
        (lambda f: setattr(f.rules[1], "or_func", np.add), "Rule 2 uses OR"),
        (lambda f: setattr(f.rules[0], "and_func", np.hypot), "AND function of rule 1"),
        (
            lambda f: f.add(f.load["low"] & f.dust["dirty"], f.life["long"], and_func=np.multiply),
            "several AND functions (min, product)",
        ),
        (lambda f: setattr(f.life, "defuzzify_method", "bisector"), "defuzzifier is bisector"),
        (lambda f: setattr(f.life, "accumulation_method", np.multiply), "accumulation method"),
        (bell, "“odd” of “dust” is no triangle"),
        (low_triangle, "“odd” of “New” is no triangle"),
    ],
)
def test_what_a_study_cannot_hold_is_refused(change, message):
    foreign = Foreign()
    change(foreign)
    with pytest.raises(InputError, match=re.escape(message)):
        foreign.imported()


def test_wide_sets_that_add_up_are_not_taken_for_exact_answers():
    foreign = Foreign()
    foreign.rules = [control.Rule(foreign.load["low"], foreign.life["long"])]
    foreign.life.accumulation_method = np.add
    with pytest.raises(InputError, match="accumulates by sum"):
        foreign.imported()


WIDTHS = st.integers(30, 300).map(lambda tenths: tenths / 10)


@given(st.integers(0, 100).map(lambda tenths: tenths / 10), WIDTHS, WIDTHS, WIDTHS)
def test_a_shape_is_recovered_though_its_corners_fall_between_samples(start, rise, top, fall):
    xs = np.arange(0.0, 101)
    a, b, c, d = (round(float(x), 1) for x in np.cumsum([start, rise, top, fall]))
    for shape in (Triangle(a, b, d), Trapezoid(a, b, c, d), Gaussian(b, fall)):
        assert shape_through(xs, shape.membership(xs)) == shape


@pytest.fixture
def with_oil(breaker):
    oil = {"name": "Oil", "categorical": True, "range": [0, 1], "sets": {"Mineral": 0, "Ester": 1}}
    breaker["factors"] = [oil]
    breaker["ageing"]["rules"][1:] = [
        {"state": "Worn", "if": {"Oil": "Mineral"}, "then": "Small"},
        {"state": "Worn", "if": {"Oil": "Ester"}, "then": "High"},
    ]
    return breaker


def test_a_category_is_given_by_its_name_or_its_code(with_oil):
    exported = export_control_system(with_oil)
    for name, code in with_oil["factors"][0]["sets"].items():
        expected = pytest.approx(system_of(with_oil, None).infer({"Oil": code}), rel=1e-5)
        assert simulated(exported.system, {"Oil": name}) == expected
        assert simulated(exported.system, {"Oil": code}) == expected
    assert import_control_system(with_oil, exported.system).document == with_oil
    assert "0 for “Mineral” and 1 for “Ester”" in exported.notes[0]


def test_a_fis_file_names_the_codes_of_categories_and_cannot_blur_them(with_oil):
    file = export_rule_base(with_oil)
    assert "“Oil” takes a code: 0 for “Mineral” and 1 for “Ester”" in file.notes[0]
    assert import_rule_base(with_oil, parse_fis(file.text)).document == with_oil
    with pytest.raises(InputError, match="“Oil” has categories in the study"):
        import_rule_base(with_oil, parse_fis(file.text.replace("[1 1 1]", "[0 1 2]")))


def test_a_fis_file_carries_the_geometric_average_as_logarithms(breaker):
    breaker["ageing"]["operators"] = {"defuzzifier": "geometric_average"}
    file = export_rule_base(breaker)
    theirs, rows = parse_fis(file.text), np.linspace(10, 50, 9)[:, None]
    assert "DefuzzMethod='wtaver'" in file.text and "take exp()" in file.notes[0]
    expected = system_of(breaker, None).infer_many(rows)
    assert np.exp(theirs.infer_many(rows)) == pytest.approx(expected, rel=1e-12)
    assert import_rule_base(breaker, theirs).document == breaker
    rebuilt = import_rule_base({"states": breaker["states"]}, theirs).document
    assert system_of(rebuilt, None).infer_many(rows) == pytest.approx(expected, rel=1e-9)


def test_a_plain_average_is_not_turned_geometric_by_the_study_that_takes_it(breaker):
    breaker["ageing"]["sets"] |= EXACT
    theirs, rows = parse_fis(export_rule_base(breaker).text), np.linspace(10, 50, 9)[:, None]
    breaker["ageing"]["operators"] = {"defuzzifier": "geometric_average"}
    result = import_rule_base(breaker, theirs)
    assert system_of(result.document, None).infer_many(rows) == pytest.approx(
        theirs.infer_many(rows)
    )
    assert result.notes == ("The defuzzifier changes from geometric average to centroid.",)
