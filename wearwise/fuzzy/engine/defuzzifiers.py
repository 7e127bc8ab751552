"""The choice of a method that turns the strengths of an output's fuzzy sets into numbers."""

from collections.abc import Callable

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import kernel
from wearwise.errors import InputError
from wearwise.fuzzy.engine import aggregate, maxima, polygons, quadrature, strips
from wearwise.fuzzy.engine.terms import Term, tabulate
from wearwise.fuzzy.operators import S_NORMS, T_NORMS, Operators
from wearwise.fuzzy.shapes import Polygon, knots_of

Defuzzify = Callable[[Floats], Floats]
"""From terms × rows of strengths to a value for each row, nan where the aggregate is empty."""

_MAXIMA = {
    "mean_of_maxima": (maxima.MEAN, "mom"),
    "smallest_of_maxima": (maxima.SMALLEST, "som"),
    "largest_of_maxima": (maxima.LARGEST, "lom"),
}
_SAMPLES_AT_ONCE = 200_000
_MOST_DEGREES = 20_000_000


def defuzzifier_for(
    terms: tuple[Term, ...], low: float, high: float, operators: Operators
) -> Defuzzify:
    if operators.samples:
        if len(terms) * operators.samples > _MOST_DEGREES:
            raise InputError(
                f"{operators.samples:,} samples of {len(terms):,} conclusions are more than "
                f"the limit of {_MOST_DEGREES:,} in all. Take fewer samples."
            )
        return _sampled(terms, np.linspace(low, high, operators.samples), operators)
    if (
        operators.defuzzifier == "centroid"
        and operators.aggregation == "max"
        and operators.implication != "bounded_product"
        and all(isinstance(shape, Polygon) for shape, _ in terms)
        and (cells := polygons.cut_into_cells(terms, low, high))
    ):
        return _closed_form(cells, low, operators)
    if (
        operators.strips
        and operators.defuzzifier in ("centroid", "mean_of_maxima")
        and len(terms) * operators.strips <= _MOST_DEGREES
    ):
        return _on_strips(terms, low, high, operators)
    return _numerical(terms, low, high, operators)


def sampler(terms: tuple[Term, ...], xs: Floats, operators: Operators) -> Defuzzify:
    """From terms × rows of strengths to rows × samples of the aggregate."""
    shapes = {term: term[0].membership(xs) for term in set(terms)}
    degrees = np.array([1 - shapes[term] if term[1] else shapes[term] for term in terms])
    degrees = degrees.reshape(len(terms), len(xs))

    def heights_of(strengths: Floats) -> Floats:
        heights = np.zeros((strengths.shape[1], len(xs)))
        aggregate.sample(degrees, _norms(operators), np.ascontiguousarray(strengths), heights)
        return heights

    return heights_of


def _norms(operators: Operators) -> aggregate.Norms:
    return T_NORMS.index(operators.implication), S_NORMS.index(operators.aggregation)


@kernel
def _balance(work: Floats, low: float) -> None:
    """Each row's centroid, from its area in `work[0]` and its moment about `low` in `work[1]`."""
    for row in range(work.shape[1]):
        work[2, row] = low + work[1, row] / work[0, row] if work[0, row] > 0 else np.nan


def _closed_form(cells: polygons.Cells, low: float, operators: Operators) -> Defuzzify:
    clips = operators.implication == "min"
    integrate = polygons.clipped_centroids if clips else polygons.scaled_centroids

    def defuzzify(strengths: Floats) -> Floats:
        work = np.empty((3, strengths.shape[1]))
        integrate(cells, strengths, work)
        _balance(work, low)
        return work[2]  # type: ignore[no-any-return]

    return defuzzify


def _numerical(terms: tuple[Term, ...], low: float, high: float, operators: Operators) -> Defuzzify:
    curve = tabulate(terms), _norms(operators), knots_of([s for s, _ in set(terms)], low, high)

    def defuzzify(strengths: Floats) -> Floats:
        work = np.empty((3, strengths.shape[1]))
        answer = 2
        if operators.defuzzifier == "centroid":
            quadrature.centroids(*curve, strengths, work)
            _balance(work, low)
        elif operators.defuzzifier == "bisector":
            quadrature.bisectors(*curve, strengths, work[answer])
        else:
            maxima.maxima(*curve, strengths, work)
            answer = _MAXIMA[operators.defuzzifier][0]
        return work[answer]  # type: ignore[no-any-return]

    return defuzzify


def _on_strips(terms: tuple[Term, ...], low: float, high: float, operators: Operators) -> Defuzzify:
    top_only = operators.defuzzifier == "mean_of_maxima"
    cut = strips.cut_into_strips(terms, low, high, operators.strips or 1, with_knots=top_only)

    def defuzzify(strengths: Floats) -> Floats:
        found = np.empty(strengths.shape[1])
        strips.balance(cut, _norms(operators), top_only, strengths, found)
        return found

    return defuzzify


def _sampled(terms: tuple[Term, ...], xs: Floats, operators: Operators) -> Defuzzify:
    heights_of = sampler(terms, xs, operators)
    step = max(1, _SAMPLES_AT_ONCE // len(xs))

    def defuzzify(strengths: Floats) -> Floats:
        values = np.full(strengths.shape[1], np.nan)
        for start in range(0, len(values), step):
            heights = heights_of(strengths[:, start : start + step])
            fired = np.flatnonzero(heights.any(axis=1))
            values[start + fired] = _from_samples(xs, heights[fired], operators.defuzzifier)
        return values

    return defuzzify


def _from_samples(xs: Floats, heights: Floats, method: str) -> Floats:
    # MATLAB sums the samples. scikit-fuzzy joins them by lines for these two, so it differs.
    if method == "centroid":
        return np.asarray((heights * xs).sum(axis=1) / heights.sum(axis=1))
    if method == "bisector":
        areas = heights.cumsum(axis=1)
        return np.asarray(xs[(areas >= areas[:, -1:] / 2).argmax(axis=1)])
    from skfuzzy import defuzz  # Imported late: it loads much of scipy.

    return np.array([defuzz(xs, row, _MAXIMA[method][1]) for row in heights])
