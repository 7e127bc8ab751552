"""Cooke's classical model against published studies and by hand, and the table that feeds it."""

import json
import math
import re

import numpy as np
import pytest
from scipy.stats import chi2

from wearwise.errors import InputError
from wearwise.experts import read_seeds, weigh
from wearwise.experts.classical import cautions_of
from wearwise.tables import Choices, Question

POOLS = {"equal": "equal", "global_alpha_0": "no_cut_off", "item_optimised": "item"}
# Invented.
TABLE = """expert,item,scale,q05,q50,q95,true_value
Fitter,trips,uni,2,5,9,5
Fitter,leaks,log,10,100,1000,20
Fitter,life,uni,3,4,6,
Oiler,trips,uni,6,7,12,5
Oiler,leaks,log,100,200,400,20
Oiler,life,uni,1,2,3,
"""


@pytest.mark.parametrize("name", ["liander", "tobacco"])
def test_the_command_gives_the_scores_weights_and_pools_of_published_studies(name, outside, cli):
    expected = json.loads((outside / "experts/expected.json").read_text())[name]
    found = json.loads(cli("weights", outside / f"experts/{name}.csv", "--json").out)
    assert [each["name"] for each in found["experts"]] == list(expected["experts"])
    for each, wanted in zip(found["experts"], expected["experts"].values(), strict=True):
        assert each["bins"] == wanted["bins"]
        assert [each[key] for key in ("calibration", "information", "information_all")] == (
            pytest.approx(
                [wanted[k] for k in ("calibration", "information_seeds", "information_all")]
            )
        )
    best = max(found["experts"], key=lambda each: each["weight"])
    published = {"liander": ("ex4", 0.719), "tobacco": ("Ex7", 1)}
    assert (best["name"], round(best["weight"], 3)) == published[name]
    for key, wanted in expected["decision_makers"].items():
        pool = found["other_pools"][POOLS[key]] if key in POOLS else found["pool"]
        for score in ("calibration", "information"):
            assert pool[score] == pytest.approx(wanted[score])
        for question, values in wanted["quantiles"].items():
            assert pool["quantiles"][question] == pytest.approx(values)


def test_scores_by_hand():
    fitter, oiler = weigh(read_seeds(TABLE)).experts
    # A true value on a quantile falls in the bin below it.
    assert (fitter.bins, oiler.bins) == ((0, 2, 0, 0), (2, 0, 0, 0))
    assert oiler.calibration == pytest.approx(chi2.sf(4 * math.log(1 / 0.05), 3))
    chances = np.array([0.05, 0.45, 0.45, 0.05])
    widths = np.array([[1, 3, 4, 4], [0.2, 1, 1, 0.2]]) / [[12], [2.4]]
    assert fitter.information == pytest.approx((chances * np.log(chances / widths)).sum() / 2)


def test_a_pool_of_like_experts_scores_as_each_does():
    own = TABLE.partition("Oiler")[0]
    rows = own.partition("\n")[2]
    found = weigh(
        read_seeds(own + rows.replace("Fitter", "Oiler") + rows.replace("Fitter", "Welder"))
    )
    assert [each.weight for each in found.experts] == pytest.approx([1 / 3] * 3)
    assert found.pool.bins == found.experts[0].bins
    assert found.pool.quantiles["leaks"] == pytest.approx((10, 100, 1000))


def test_calibration_rests_on_the_fewest_seeds_that_anyone_answered():
    found = weigh(read_seeds(TABLE.replace("Fitter,leaks,log,10,100,1000", "Fitter,leaks,log,,,")))
    assert cautions_of(found)[0].startswith("Fitter answered only 1 of the 2 seed questions")
    assert found.experts[1].calibration == pytest.approx(chi2.sf(2 * math.log(1 / 0.05), 3))


@pytest.mark.parametrize(
    ("headings", "levels"),
    [
        ("5%,50%,95%", (0.05, 0.5, 0.95)),
        ("P10,Median,P90", (0.1, 0.5, 0.9)),
        ("q2.5,q50,q97.5", (0.025, 0.5, 0.975)),
        ("0.05,0.5,0.95", (0.05, 0.5, 0.95)),
        ("Low (5th percentile),Best (50th percentile),High (95th percentile)", (0.05, 0.5, 0.95)),
    ],
)
def test_a_heading_says_which_quantile_it_is(headings, levels):
    assert read_seeds(TABLE.replace("q05,q50,q95", headings)).levels == levels


def test_bounds_without_a_chance_are_asked_about():
    table = TABLE.replace("q05,q50,q95", "Low,Best,High")
    with pytest.raises(Question, match="which quantile"):
        read_seeds(table)
    columns = {"q10": "Low", "q50": "Best", "q90": "High"}
    assert read_seeds(table, Choices(columns=columns)).levels == (0.1, 0.5, 0.9)


def test_a_true_value_need_only_be_given_once():
    sparse = TABLE.replace("7,12,5", "7,12,").replace("400,20", "400,")
    assert weigh(read_seeds(sparse)) == weigh(read_seeds(TABLE))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("6,7,12", "6,6,12", "Row 5: Each value must be above"),
        ("6,7,12", "6,,12", "Row 5: Only some"),
        ("7,12,5", "7,12,6", "Row 5.*row 2 has “5”"),
        ("Oiler,leaks,log", "Oiler,leaks,uni", "Row 6.*row 3 has “log”"),
        ("100,200,400", "0,200,400", "Row 6: On a logarithmic scale"),
        ("Fitter,trips,uni", "Fitter,trips,wide", "Row 2.*no scale"),
        ("Oiler,life", "oiler,trips", "Rows 5 and 7 both hold"),
        (
            "Fitter,leaks",
            "Fitters,leaks",
            "Row 3.*“Fitters” has only questions that “Fitter” lacks",
        ),
        ("scale,", "cost,", "took the uniform"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message, cli, tmp_path):
    (tmp_path / "answers.csv").write_text(TABLE.replace(old, new))
    assert re.search(message, cli("weights", tmp_path / "answers.csv").err)


def test_a_further_column_of_numbers_is_asked_about():
    header, *rows = TABLE.splitlines()
    table = "\n".join([f"{header},own rating", *(f"{row},0.7" for row in rows)])
    with pytest.raises(Question, match="own rating"):
        read_seeds(table)
    assert read_seeds(table, Choices(ignore=["own rating"])).experts == ["Fitter", "Oiler"]


def test_nobody_is_scored_without_a_seed_question():
    with pytest.raises(InputError, match=r"No question .* has a true value"):
        weigh(read_seeds(TABLE.replace(",5\n", ",\n").replace(",20\n", ",\n")))
