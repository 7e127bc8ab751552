import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from wearwise import fuzzy
from wearwise.errors import InputError
from wearwise.fuzzy import format_fis, parse_fis, read_fis

FAN = (Path(__file__).parents[2] / "data/fan.fis").read_text(encoding="utf-8")


def test_public_files_give_their_reference_results(outside):
    references = sorted((outside / "fis").glob("*.csv"))
    assert references
    for reference in references:
        name, kind, _ = reference.name.split(".")
        system = read_fis(reference.with_name(f"{name}.fis"))
        assert parse_fis(format_fis(system)) == system
        if kind != "expected":
            system = replace(system, operators=replace(system.operators, samples=101))
        table = np.loadtxt(reference, delimiter=",", skiprows=1)
        inputs, expected = np.hsplit(table, [len(system.inputs)])
        # "expected" comes from 100,000 samples, and "published" has four decimals.
        width = system.outputs[0].high - system.outputs[0].low
        step = 1e-5 if system.operators.defuzzifier == "mean_of_maxima" else 1e-9
        error = {"expected": step * width, "grid101": 1e-11 * width, "published": 5e-5}[kind]
        assert system.infer_many(inputs) == pytest.approx(expected, abs=error, nan_ok=True), (
            reference
        )


@pytest.mark.parametrize(("name", "cause"), [("fl_allterms", "rampmf"), ("fispro_test", "FisPro")])
def test_public_files_of_other_kinds_are_refused(outside, name, cause):
    with pytest.raises(InputError, match=cause):
        read_fis(outside / f"fis/{name}.fis")


@pytest.mark.parametrize(
    ("written", "shape"),
    [
        ("'gaussmf',[-2 5]", fuzzy.Gaussian(5, 2)),
        ("'gauss2mf',[1 3 2 6]", fuzzy.TwoSidedGaussian(3, 1, 6, 2)),
        ("'gbellmf',[2 4 6 0]", fuzzy.Bell(centre=6, width=2, steepness=4)),
        ("'sigmf',[2 4]", fuzzy.Sigmoid(slope=2, centre=4)),
        ("'dsigmf',[5 2 4 7]", fuzzy.SigmoidDifference(5, 2, 4, 7)),
        ("'psigmf',[2 3 -5 8]", fuzzy.SigmoidProduct(2, 3, -5, 8)),
        ("'smf',[8 2]", fuzzy.SCurve(5, 5)),
        ("'zmf',[3 7]", fuzzy.ZCurve(3, 7)),
        ("'pimf',[1 4 5 10]", fuzzy.PiCurve(1, 4, 5, 10)),
        ("'linsmf',[4 6]", fuzzy.Trapezoid(4, 6, math.inf, math.inf)),
        ("'linzmf',[4 6]", fuzzy.Trapezoid(-math.inf, -math.inf, 4, 6)),
        ("'trapmf',[-Inf 0 4 6e+000]", fuzzy.Trapezoid(-math.inf, -math.inf, 4, 6)),
    ],
)
def test_each_shape_is_read_in_matlabs_order_and_written_back(written, shape):
    system = parse_fis(FAN.replace("'trimf',[0 0 20]", written))
    assert system.inputs[0].sets["cool"] == shape
    assert parse_fis(format_fis(system)) == system


def test_not_or_and_weights_are_read_and_written_back():
    system = parse_fis(FAN.replace("2 2, 2 (1) : 2", "-2 2, -1 (0.5) : 2"))
    assert system.rules[1] == fuzzy.Rule(
        {"température": "hot", "load": "heavy"},
        {"speed": "slow"},
        0.5,
        "or",
        {"température"},
        {"speed"},
    )
    assert parse_fis(format_fis(system)) == system


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("=", " = ").replace(":", " : ").replace("\n", "\t\n  "),
        lambda text: text.replace("'", '"'),
        lambda text: re.sub("'(.*?)'", r"‘\1’", text),
        lambda text: text.replace("\n", " % it's a remark\n"),
        lambda text: text.replace("[0 0 20]", "[0, 0, 20]").replace(
            "1 1, 1", "1.000 1.000 , 1.000"
        ),
        lambda text: text.replace("NumMFs", "nummfs").replace("mamdani", "Mamdani"),
    ],
)
def test_other_spellings_mean_the_same(respell):
    assert parse_fis(respell(FAN)) == parse_fis(FAN)


@pytest.mark.parametrize("name", ["50 % # a: b", "it's [1]", "=1+1", "Износ", "a' % b"])
def test_any_name_survives(name):
    variable = fuzzy.Variable(name, 0, 1, {name: fuzzy.Triangle(0, 0.1, 1)})
    system = fuzzy.System(
        [variable], [variable], [fuzzy.Rule({name: name}, {name: name})], name=name
    )
    assert parse_fis(format_fis(system)) == system


def test_repeated_names_stay_separate_sets():
    system = parse_fis(FAN.replace("'fast'", "'slow'"))
    assert list(system.outputs[0].sets) == ["slow", "slow 2"]
    assert system.infer({"température": 40, "load": 1})["speed"] == pytest.approx(2250)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[System]", "", "no [System] section"),
        ("2 0, 2 (1) : 1\n", "", "Line 8: NumRules is “3”, but the number of rules is 2"),
        ("2 0, 2 (1) : 1\n", "2 0, 2 (", "Line 39: Expected a rule"),
        ("2 0, 2", "3 0, 2", "Line 39: “température” has no set number 3"),
        ("2 0, 2", "2, 0 2", "a number for each input (2)"),
        ("2 0, 2", "1.3 0, 2", "hedge"),
        ("2 0, 2 (1)", "2 0, 2 (7)", "Line 39: A rule's weight"),
        ("[0 0 20]", "[0 30 20]", "Line 19, set “cool” of “température”: A set's corners"),
        ("[0 0 20]", "[0 20]", "trimf takes 3 numbers, not 2"),
        ("[0 0 20]", "[0 0 NaN]", "“NaN” is not a number"),
        ("[0 40]", "[0,5 40]", "decimal point"),
        ("[0 40]", "[0 1e200]", "limit of 1e+100"),
        ("Range=[0 40]", "", "[Input1] has no Range"),
        ("[Input2]", "[Input1]", "second section"),
        ("AndMethod='min'", "AndMethod='einstein_product'", "“einstein_product” is not supported"),
        ("mamdani", "sugeno", "constant or linear, not trimf"),
        ("mamdani", "tsukamoto", "not mamdani or sugeno"),
        ("NumRules=3", "NumRules=1000000000", "limit of 50,000"),
        pytest.param("'fan'", "x" * 20_000, "10,000 characters", id="long line"),
        pytest.param("'fan'", "\n" * 5_000_000, "limit of 5 MB", id="large file"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place_and_cause(old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_fis(FAN.replace(old, new))


def test_an_operator_that_the_format_lacks_is_refused_by_name():
    system = read_fis(Path(__file__).parents[2] / "data" / "fan.fis")
    operators = replace(system.operators, defuzzifier="geometric_average")
    with pytest.raises(InputError, match="no name for the defuzzifier “geometric_average”"):
        format_fis(replace(system, operators=operators))
