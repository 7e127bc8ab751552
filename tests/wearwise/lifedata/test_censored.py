import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

from wearwise.lifedata import Fits, FuzzyLife, LifeData, fit
from wearwise.lifedata.report import document, verdict

DROP = stats.chi2.ppf(0.9, 1) / 2
SETS = "nelson_cracked_parts turbine_wheels heat_exchanger_tubes circuit_breaker power_transformer"


def mixed(rng, size, late=True):
    """Exact, left-, right- and interval-censored lives, of which some entered late."""
    lives, entries = 100 * rng.weibull(1.8, size), rng.choice([0, 0, 15, 40], size) * late
    lives, entries = lives[lives > entries], entries[lives > entries]
    step = rng.choice([1e-9, 25, 35], len(lives))
    good = np.where(step > 1, entries + (lives - entries) // step * step, lives)
    found = np.where(step > 1, good + step, lives)
    failed = good < 110
    times = np.where(failed, found, 110)
    return LifeData(times, failed, last_good=good, entries=entries)


def loglik(data, shape, scale):
    law = stats.weibull_min(shape, scale=scale)
    with np.errstate(divide="ignore"):
        within = np.log(law.sf(data.last_good) - law.sf(data.times))
    failing = np.where(data.last_good == data.times, law.logpdf(data.times), within)
    rows = np.where(data.failed, failing, law.logsf(data.times)) - law.logsf(data.entries)
    return rows @ data.counts


def best(function, low, high):
    return -optimize.minimize_scalar(lambda x: -function(x), bounds=(low, high)).fun


@pytest.mark.parametrize("name", SETS.split())
def test_public_data_sets(outside, cli, name):
    expected = json.loads((outside / "censored" / "expected.json").read_text())[name]
    output = json.loads(cli("lifedata", outside / "censored" / f"{name}.csv", "--json").out)
    assert (output["units"], output["failures"]) == (expected["units"], expected["failed"])
    assert output["mle"]["loglik"] == pytest.approx(expected["loglik"], abs=1e-8)
    for key in "shape", "scale":
        assert output["mle"][key] == pytest.approx(expected[key], rel=1e-6)
    if errors := expected.get("survreg"):
        variances = errors["se_ln_shape"] ** 2, errors["se_ln_scale"] ** 2
        assert output["mle"]["covariance"][:2] == pytest.approx(variances, rel=1e-5)


@pytest.mark.parametrize("size", [25, 6000])
def test_each_bound_is_where_the_profile_likelihood_has_fallen_enough(size):
    data = mixed(np.random.default_rng(size), size)
    fits = fit(data)
    mle, age = fits.mle, 30.0
    assert loglik(data, mle.shape, mle.scale) == pytest.approx(mle.loglik)
    profiles = [best(lambda s, b=b: loglik(data, b, s), 30, 400) for b in mle.shape_bounds]
    profiles += [best(lambda b, s=s: loglik(data, b, s), 0.5, 5) for s in mle.scale_bounds]
    for (bound,) in mle.hazard_bounds(np.array([age])):
        profiles.append(best(lambda b, z=bound: loglik(data, b, age * math.exp(-z / b)), 0.5, 5))
    hazard = -math.log(0.9)
    for t in mle.time_bounds(0.1):
        profiles.append(best(lambda b, t=t: loglik(data, b, t / hazard ** (1 / b)), 0.5, 5))
    assert profiles == pytest.approx([mle.loglik - DROP] * 8, abs=1e-3)
    constant = [loglik(data, 1, 1 / rate) for rate in fits.exponential.rate_bounds]
    assert constant == pytest.approx([fits.exponential.loglik - DROP] * 2)


def test_the_verdict_agrees_with_the_bounds_on_small_samples():
    rng, seen = np.random.default_rng(2), set()
    for _ in range(60):
        fits = fit(mixed(rng, 9))
        if fits.mle:
            low, high = fits.mle.shape_bounds
            assert ("not clearly" in verdict(fits)) == (low < 1 < high)
            seen.add(low < 1 < high)
    assert seen == {True, False}


def test_turnbull_of_units_inspected_once_is_the_isotonic_regression():
    rng = np.random.default_rng(3)
    ages = np.sort(rng.uniform(1, 200, 400))
    failed = 100 * rng.weibull(2, 400) < ages
    data = LifeData(ages, failed, last_good=np.zeros(400))
    assert 1 - data.estimate.at(ages) == pytest.approx(
        optimize.isotonic_regression(failed.astype(float)).x, abs=1e-6
    )


def test_turnbull_of_late_entries_counts_only_the_units_under_observation():
    data = LifeData([2, 4, 5, 6], [1, 1, 0, 1], entries=[0, 0, 2, 3])
    assert data.estimate.at(np.array([1, 2, 4, 6])) == pytest.approx([1, 1 / 2, 1 / 3, 0])


def test_no_other_distribution_is_likelier_than_turnbulls():
    data = mixed(np.random.default_rng(4), 40)
    points = np.unique([*data.times, *data.entries, 1e9])[1:]
    after, exact = points > data.last_good[:, None], points == data.times[:, None]
    inside = np.where(data.failed[:, None], after & (points <= data.times[:, None]) | exact, after)
    observable = points > data.entries[:, None]

    def value(masses):
        return np.log(inside @ masses / (observable @ masses)).sum()

    own = -np.diff(np.append(data.estimate.at(points[:-1]), 0), prepend=1)
    rival = optimize.minimize(lambda logs: -value(np.exp(logs)), np.zeros(len(points)))
    assert -rival.fun - 1e-6 <= value(own) <= -rival.fun + 1e-2


@pytest.mark.parametrize(
    "data",
    [
        LifeData([10, 10], [1, 0], [3, 7], last_good=[0, 10]),
        LifeData([20], [1], [5], last_good=[10]),
        LifeData([10, 10, 20, 20], [1, 0, 1, 0], [8, 2, 2, 8], last_good=[0, 0, 0, 0]),
    ],
)
def test_inspections_that_cannot_give_a_shape_say_so(data):
    fits = fit(data)
    assert fits.mle is None
    assert "no finite Weibull estimate" in verdict(fits)
    assert fits.exponential.rate > 0


def test_odd_small_samples_always_give_a_document():
    rng = np.random.default_rng(5)
    for _ in range(30):
        size = rng.integers(2, 5)
        entries, good, times = np.sort(rng.choice([0, 0, 1, 2, 3, 1e6], (3, size)), axis=0)
        counts = rng.choice([1, 2, 10_000], size)
        data = LifeData(
            times + 1, rng.random(size) < 0.7, counts, last_good=good + 1, entries=entries
        )
        fits = fit(data)
        assert document("Odd", data, fits, (4, 5, 6), "").blocks
        if fits.mle:
            assert fits.mle.shape_bounds[0] < fits.mle.shape < fits.mle.shape_bounds[1]


@pytest.mark.parametrize("model", ["A", "B", "C"])
def test_the_fuzzy_models_work_on_an_interval_fit(model):
    mle = fit(mixed(np.random.default_rng(6), 80)).mle
    ages = np.linspace(0, 1000, 5001)
    curves = FuzzyLife(mle, (4500, 5000, 6000), model).reliability(ages, 0)
    means = [np.trapezoid(curve, ages) for curve in curves]
    assert means == pytest.approx([0.9 * mle.mean, 1.2 * mle.mean], rel=1e-4)


def test_fits_read_back_from_json():
    fits = fit(mixed(np.random.default_rng(7), 2000))
    again, ages = Fits.model_validate_json(fits.model_dump_json()), np.array([20.0, 90])
    assert np.array(again.mle.hazard_bounds(ages)) == pytest.approx(
        np.array(fits.mle.hazard_bounds(ages)), abs=0.01
    )
