"""The expert's stated uncertainty, carried to both curves by searching inside α-cuts."""

from collections.abc import Sequence

import numpy as np

from wearwise.arrays import Floats
from wearwise.formatting import count, money, percent
from wearwise.montecarlo.optimum import LEAST_SAVING
from wearwise.plans import Plan
from wearwise.robustness.answers import Answer, between
from wearwise.robustness.results import Band, Curve, Uncertainty
from wearwise.robustness.variants import Bench, Variant, last_least
from wearwise.study.schema import OBJECTIVES

ALPHAS = (1.0, 0.5, 0.1)
HEADLINE_ALPHA = 0.5
_SPREAD_POINTS = 24
_CLIMBS, _CLIMB_POINTS = 2, 20


def uncertainty_plan(
    bench: Bench, answers: Sequence[Answer], nominal: Curve, share: float
) -> Plan[Uncertainty]:
    """A wider cut keeps all that the narrower ones found, so the bands nest."""
    found, bands = [nominal], []
    for alpha in ALPHAS:
        found += yield from _search_cut(bench, answers, alpha, share / len(ALPHAS))
        bands.append(_band(bench, alpha, found))
    carried = tuple(answer.label for answer, _ in _open_cuts(answers, ALPHAS[-1]))
    return Uncertainty(
        bands=tuple(bands),
        carried=carried,
        combinations=len(found),
        sentence=_sentence(bench, bands[ALPHAS.index(HEADLINE_ALPHA)], carried, len(found)),
    )


def _open_cuts(answers: Sequence[Answer], alpha: float) -> list[tuple[Answer, tuple[float, float]]]:
    cuts = [(answer, answer.cut(alpha)) for answer in answers if answer.cut]
    return [(answer, (low, high)) for answer, (low, high) in cuts if high > low * (1 + 1e-9)]


def _search_cut(
    bench: Bench, answers: Sequence[Answer], alpha: float, share: float
) -> Plan[list[Curve]]:
    """Points are in the unit cube of the cuts: corners, a spread, then steps from the extremes."""
    cuts = _open_cuts(answers, alpha)
    if not cuts:
        return []

    def variant_at(point: Floats) -> Variant:
        variant = Variant(bench.study)
        for (answer, ends), position in zip(cuts, point.tolist(), strict=True):
            variant = answer.apply(variant, between(*ends, position, answer.logarithmic))
        return variant

    rng = np.random.default_rng([bench.seed, round(100 * alpha)])
    points = np.empty((0, len(cuts)))
    curves: list[Curve] = []
    fresh = _opening_points([answer.location[0] for answer, _ in cuts], rng)
    for _ in range(1 + _CLIMBS):
        curves += yield from bench.curves(
            [variant_at(point) for point in fresh],
            "Searching the expert’s uncertainty",
            share / (1 + _CLIMBS),
        )
        points = np.vstack([points, fresh])
        fresh = _steps_from(points, _records(bench, curves), rng)
    return curves


def _opening_points(groups: Sequence[object], rng: np.random.Generator) -> Floats:
    """The corners at which each kind of answer is all low or all high, and a Latin hypercube."""
    kinds = list(dict.fromkeys(groups))
    bits = np.array([kinds.index(group) for group in groups])
    corners = (np.arange(2 ** len(kinds))[:, None] >> bits) & 1
    strata = rng.random((_SPREAD_POINTS, len(groups))).argsort(axis=0)
    spread = (strata + rng.random(strata.shape)) / _SPREAD_POINTS
    return np.vstack([corners, spread])


def _records(bench: Bench, curves: Sequence[Curve]) -> Floats:
    """For each point, the share of the extremes (of both objectives, and of regret) it holds."""
    values = np.array([curve.unavailability + curve.cost for curve in curves])
    regrets = np.array([bench.regrets(curve) for curve in curves])
    holders = np.concatenate([values.argmin(axis=0), values.argmax(axis=0), regrets.argmax(axis=0)])
    return np.bincount(holders, minlength=len(curves)) / len(holders)


def _steps_from(points: Floats, records: Floats, rng: np.random.Generator) -> Floats:
    """The square root gives a point that holds a single extreme a fair chance to be improved."""
    weights = np.sqrt(records)
    parents = points[rng.choice(len(points), _CLIMB_POINTS, p=weights / weights.sum())]
    moving = rng.random(parents.shape) < 0.3
    moving[np.arange(len(parents)), rng.integers(parents.shape[1], size=len(parents))] = True
    steps = rng.normal(0, 0.35, parents.shape)
    # From a face of the cube, only a step inwards finds anything new.
    steps = np.where(parents == 0, abs(steps), np.where(parents == 1, -abs(steps), steps))
    stepped: Floats = np.clip(parents + moving * steps, 0, 1)
    return stepped


def _band(bench: Bench, alpha: float, curves: Sequence[Curve]) -> Band:
    """The first curve is the nominal one."""
    values = {each: np.array([curve.values(each) for curve in curves]) for each in OBJECTIVES}
    worst = np.max([bench.regrets(curve) for curve in curves], axis=0)
    robust = last_least(worst)
    negligible = LEAST_SAVING * bench.yearly(curves[0])[bench.examined]
    if len(curves) == 1 or worst[bench.examined] <= worst[robust] + negligible:
        robust = bench.examined
    return Band(
        alpha=alpha,
        low=Curve.model_validate({key: each.min(axis=0).tolist() for key, each in values.items()}),
        high=Curve.model_validate({key: each.max(axis=0).tolist() for key, each in values.items()}),
        worst_regret=tuple(worst.tolist()),
        robust_interval=bench.interval_at(robust),
    )


def _sentence(bench: Bench, band: Band, carried: Sequence[str], combinations: int) -> str:
    if not carried:
        return "Every answer is exact, so the bands coincide with the curve."
    at, currency = bench.examined, bench.study.currency
    downtime = _span(*(percent(edge.unavailability[at], 2) for edge in (band.low, band.high)))
    cost = _span(*(money(edge.cost[at], currency, 2) for edge in (band.low, band.high)))
    return (
        f"Over the plausible readings of {count(len(carried), 'answer')}, the unavailability "
        f"{'at ' if bench.interval else 'of '}{bench.say(bench.interval)} lies {downtime}, and the "
        f"mission’s cost {cost}. "
        f"The bands are estimates from {combinations:,} combinations; the true ones may be wider."
    )


def _span(low: str, high: str) -> str:
    return f"at {low}" if low == high else f"between {low} and {high}"
