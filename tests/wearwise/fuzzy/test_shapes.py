import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
import skfuzzy

from wearwise import fuzzy
from wearwise.errors import InputError
from wearwise.fuzzy import Gaussian, Linear, Singleton, Trapezoid, Triangle

XS = np.linspace(-2, 12, 281)
SHAPES = [
    (Triangle(1, 4, 9), lambda x: skfuzzy.trimf(x, [1, 4, 9])),
    (Triangle(1, 1, 9), lambda x: skfuzzy.trimf(x, [1, 1, 9])),
    (Trapezoid(1, 2, 6, 6), lambda x: skfuzzy.trapmf(x, [1, 2, 6, 6])),
    (Gaussian(5, 1.5), lambda x: skfuzzy.gaussmf(x, 5, 1.5)),
    (fuzzy.TwoSidedGaussian(3, 1, 6, 2), lambda x: skfuzzy.gauss2mf(x, 3, 1, 6, 2)),
    (fuzzy.Bell(6, 2, 4), lambda x: skfuzzy.gbellmf(x, 2, 4, 6)),
    (fuzzy.Sigmoid(-2, 4), lambda x: skfuzzy.sigmf(x, 4, -2)),
    (fuzzy.SigmoidDifference(5, 2, 5, 7), lambda x: skfuzzy.dsigmf(x, 2, 5, 7, 5)),
    (fuzzy.SigmoidProduct(2, 3, -5, 8), lambda x: skfuzzy.psigmf(x, 3, 2, 8, -5)),
    (fuzzy.SCurve(1, 8), lambda x: skfuzzy.smf(x, 1, 8)),
    (fuzzy.ZCurve(3, 7), lambda x: skfuzzy.zmf(x, 3, 7)),
    (fuzzy.PiCurve(1, 4, 5, 10), lambda x: skfuzzy.pimf(x, 1, 4, 5, 10)),
]


@pytest.mark.parametrize(("shape", "theirs"), SHAPES)
def test_memberships_agree_with_scikit_fuzzy(shape, theirs):
    assert shape.membership(XS) == pytest.approx(theirs(XS), abs=1e-14)


@pytest.mark.parametrize("shape", [shape for shape, _ in SHAPES])
@pytest.mark.parametrize("alpha", [1 / 7, 7 / 9])
def test_a_cut_holds_exactly_the_points_that_reach_alpha(shape, alpha):
    low, high = shape.cut(alpha)
    assert np.array_equal((low <= XS) & (high >= XS), shape.membership(XS) >= alpha)


@pytest.mark.parametrize(("shape", "theirs"), SHAPES[3:])
def test_the_centroid_of_each_smooth_shape_matches_a_fine_sum(shape, theirs):
    xs = (np.arange(100_000) + 0.5) / 10_000
    expected = np.average(xs, weights=theirs(xs))
    assert fuzzy.centroid(shape, 0, 10) == pytest.approx(expected, rel=1e-9)


def test_a_vertical_edge_belongs_to_the_set():
    assert Trapezoid(2, 2, 5, 5).membership([1.999, 2, 5, 5.001]).tolist() == [0, 1, 1, 0]
    assert Singleton(3).membership(3) == 1.0
    assert Singleton(3).membership(3.0001) == 0.0


def test_corners_and_supports():
    assert Triangle(0, 0, 6).corners == (0, 6)
    assert Trapezoid(1, 2, math.inf, math.inf).corners == (1, 2)
    assert Gaussian(0, 1).corners == Linear(1).corners == ()
    assert Triangle(1, 2, 5).cut(0) == (1, 5)
    assert Gaussian(0, 1).cut(0) == (-math.inf, math.inf)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Triangle(3, 2, 5), "low to high, but they are 3, 2, 5"),
        (lambda: Trapezoid(0, math.nan, 2, 3), "finite"),
        (lambda: Trapezoid(-math.inf, 0, 2, 3), "finite"),
        (lambda: Gaussian(0, 0), "above 0"),
        (lambda: Triangle(0, 1, 2).cut(1.5), "between 0 and 1"),
        (lambda: Linear(1).membership(0), "no membership"),
    ],
)
def test_impossible_shapes_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_values_are_immutable_and_survive_pickling():
    variable = fuzzy.Variable("x", 0, 1, {"a": Linear(1, {"y": 2})})
    with pytest.raises(TypeError):
        variable.sets["b"] = Singleton(1)
    assert {pickle.loads(pickle.dumps(variable))} == {variable}


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, wearwise.fuzzy; print({'numba', 'scipy', 'skfuzzy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
