import math
from fractions import Fraction
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from wearwise.errors import InputError
from wearwise.fuzzy import (
    Gaussian,
    Linear,
    Operators,
    Rule,
    Singleton,
    System,
    Trapezoid,
    Triangle,
    Variable,
    centroid,
)

IMPLICATIONS = {
    "min": np.minimum,
    "product": np.multiply,
    "bounded_product": lambda a, b: np.maximum(a + b - 1, 0),
}
AGGREGATIONS = {
    "max": np.maximum,
    "algebraic_sum": lambda a, b: a + b - a * b,
    "bounded_sum": lambda a, b: np.minimum(a + b, 1),
    "sum": np.add,
}


def conclude(shapes, strengths, low=0, high=10, negated=(), **operators):
    """The result when each shape is concluded with its strength."""
    output = Variable("y", low, high, {str(n): shape for n, shape in enumerate(shapes)})
    rules = [
        Rule({}, {"y": str(n)}, weight=strength, negated_conclusions={"y"} if n in negated else ())
        for n, strength in enumerate(strengths)
    ]
    return System([], [output], rules, Operators(**operators)).infer({})["y"]


def rational_centroid(corner_lists, strengths, implication):
    """Without rounding: between the crossings of all sides, the aggregate is a straight line."""
    sets = [(*map(Fraction, c), Fraction(s)) for c, s in zip(corner_lists, strengths, strict=True)]
    points, lines = {0, 10}, []
    for a, b, c, d, strength in sets:
        scale = strength if implication == "product" else 1
        points |= {a, b, c, d}
        lines.append((0, strength))
        lines += [(scale / (t - f), -f * scale / (t - f)) for f, t in ((a, b), (d, c)) if f != t]
    points |= {(q - p) / (m - n) for (m, p), (n, q) in combinations(lines, 2) if m != n}

    def height(x):
        heights = [Fraction(0)]
        for a, b, c, d, strength in sets:
            if a < x < d:
                degree = (x - a) / (b - a) if x < b else (d - x) / (d - c) if x > c else 1
                heights.append(
                    strength * degree if implication == "product" else min(strength, degree)
                )
        return max(heights)

    area = moment = 0
    for left, right in pairwise(sorted(Fraction(x) for x in points if 0 <= x <= 10)):
        width = right - left
        first, second = height(left + width / 3), height(right - width / 3)
        area += width * (first + second) / 2
        moment += width * (first + second) * (left + right) / 4 + width**2 * (second - first) / 4
    return float(moment / area) if area else math.nan


@pytest.mark.parametrize("implication", ["min", "product"])
def test_centroids_of_straight_sided_sets_are_exact(implication):
    random = np.random.default_rng(1)
    for _ in range(60):
        # Whole numbers give vertical edges, shared corners and sets that stick out of the range.
        corners = np.sort(random.integers(-3, 14, (4, 4))).tolist()
        corners = [[a, b, c, d + (a == d)] for a, b, c, d in corners]
        strengths = random.choice([0, 1e-30, 0.25, 0.5, 1, *random.random(4)], 4).tolist()
        found = conclude([Trapezoid(*c) for c in corners], strengths, implication=implication)
        expected = rational_centroid(corners, strengths, implication)
        assert found == pytest.approx(expected, rel=1e-13, nan_ok=True)


@pytest.mark.parametrize(("implication", "aggregation"), [*product(IMPLICATIONS, AGGREGATIONS)])
def test_every_combination_of_operators_matches_a_fine_sum(implication, aggregation):
    shapes = [Trapezoid(-1, 0, 1, 4), Gaussian(4, 1.2), Triangle(3, 7, 7), Gaussian(9, 0.3)]
    strengths = [0.9, 0.65, 0.8, 0.31]
    xs = (np.arange(200_000) + 0.5) / 20_000
    heights = np.zeros_like(xs)
    for shape, strength in zip(shapes, strengths, strict=True):
        implied = IMPLICATIONS[implication](strength, shape.membership(xs))
        heights = AGGREGATIONS[aggregation](heights, implied)
    operators = {"implication": implication, "aggregation": aggregation}
    expected = np.average(xs, weights=heights)
    assert conclude(shapes, strengths, **operators) == pytest.approx(expected, rel=1e-9)
    half = np.interp(heights.sum() / 2, heights.cumsum(), xs + 0.5 / 20_000)
    bisector = conclude(shapes, strengths, defuzzifier="bisector", **operators)
    assert bisector == pytest.approx(half, rel=1e-8)


@pytest.mark.parametrize("aggregation", ["max", "sum"])
def test_a_very_narrow_set_is_not_lost(aggregation):
    narrow = Triangle(4000, 4000.001, 4000.005), Gaussian(1234.5, 1e-4)
    for shape, expected in zip(narrow, (4000.002, 1234.5), strict=True):
        found = conclude([shape], [1], high=1e6, aggregation=aggregation)
        assert found == pytest.approx(expected, rel=1e-12)


def test_only_the_part_within_the_range_counts():
    assert centroid(Triangle(-3, 0, 3), 0, 10) == pytest.approx(1)
    assert centroid(Gaussian(0, 1), 0, 50) == pytest.approx(math.sqrt(2 / math.pi), rel=1e-10)
    assert math.isnan(centroid(Triangle(11, 12, 13), 0, 10))


def test_a_negated_conclusion_is_the_complement():
    assert conclude([Trapezoid(0, 0, 4, 4)], [1], negated=[0]) == pytest.approx(7)
    assert conclude([Triangle(0, 0, 10)], [1], negated=[0], aggregation="sum") == pytest.approx(
        20 / 3
    )


def test_the_bisector_of_two_equal_halves_is_in_the_middle_of_their_gap():
    shapes = [Triangle(0, 1, 2), Triangle(6, 7, 8)]
    assert conclude(shapes, [1, 1], defuzzifier="bisector") == pytest.approx(4)


@pytest.mark.parametrize(
    ("shapes", "strengths", "operators", "expected"),
    [
        ([Triangle(0, 2, 8)], [0.5], {}, (1, 3, 5)),
        ([Triangle(0, 2, 8)], [0.5], {"implication": "product"}, (2, 2, 2)),
        ([Triangle(0, 1, 2), Triangle(4, 7, 10)], [0.5, 0.5], {}, (0.5, 5.5, 8.5)),
        ([Triangle(0, 0, 10), Triangle(0, 10, 10)], [1, 1], {}, (0, 5, 10)),
        ([Triangle(0, 0, 9), Triangle(1, 10, 10)], [0.8, 0.8], {}, (0, 5, 10)),
        ([Gaussian(2, 1), Gaussian(7, 2), Triangle(8, 9, 10)], [1, 1, 1], {}, (2, 6, 9)),
        ([Gaussian(4, 2), Gaussian(5, 2)], [1, 1], {"aggregation": "sum"}, (4.5, 4.5, 4.5)),
        ([Triangle(0, 4, 6)] * 2, [1, 1], {"aggregation": "bounded_sum"}, (2, 3.5, 5)),
        ([Trapezoid(0, 2, 5, 9)], [1], {"samples": 11}, (2, 3.5, 5)),
    ],
)
def test_maxima(shapes, strengths, operators, expected):
    found = [
        conclude(shapes, strengths, defuzzifier=f"{which}_of_maxima", **operators)
        for which in ("smallest", "mean", "largest")
    ]
    assert found == pytest.approx(expected, abs=1e-6)


def test_samples_are_summed_in_matlabs_manner():
    ramp = [Triangle(0, 10, 10)]
    assert conclude(ramp, [1], samples=11) == pytest.approx(385 / 55)
    assert conclude(ramp, [1], samples=11, defuzzifier="bisector") == 7


def test_samples_that_would_exhaust_memory_are_refused():
    with pytest.raises(InputError, match="fewer samples"):
        conclude([Triangle(0, 1, 2)] * 21, [1] * 21, samples=1_000_000)


def test_the_centre_average_counts_every_rule():
    shapes = [Trapezoid(0, 1, 3, 9), Triangle(5, 8, 9), Trapezoid(8, 9, 15, 15)]
    found = conclude(shapes, [0.2, 0.6, 0.2], defuzzifier="centre_average")
    assert found == pytest.approx(0.2 * 2 + 0.6 * 8 + 0.2 * 9.5)


def test_exact_values_are_averaged_or_summed_by_strength():
    values = [Singleton(2), Singleton(2), Linear(14)]
    assert conclude(values, [0.5, 0.25, 0.5]) == pytest.approx(8.5 / 1.25)
    assert conclude(values, [0.5, 0.25, 0.5], defuzzifier="weighted_sum") == pytest.approx(8.5)
    assert conclude([Singleton(0.1), Triangle(0.1, 0.1, 0.1)], [0.3, 0.7]) == 0.1


def test_a_mixture_moves_continuously_from_the_fuzzy_answer_to_the_exact_one():
    shapes = [Triangle(1, 2, 3), Singleton(8)]
    for share in (0, 1e-9, 0.25, 1 - 1e-9, 1):
        assert conclude(shapes, [1 - share, share]) == pytest.approx(2 + 6 * share)


@pytest.mark.parametrize("samples", [None, 101])
@pytest.mark.parametrize("method", ["centroid", "centre_average", "mean_of_maxima", "bisector"])
def test_no_fired_rule_gives_nan(method, samples):
    for shape in (Triangle(1, 2, 3), Gaussian(2, 1), Singleton(2)):
        assert math.isnan(conclude([shape], [0], defuzzifier=method, samples=samples))
