import json
import math

import numpy as np
import pytest
from scipy import stats

from wearwise.lifedata import LifeData, fit, read_life_data
from wearwise.lifedata.examples import invented_motors

SETS = "bearing_cage generator_fans shock_absorbers alloy_t7987 automotive defective_sample"


@pytest.mark.parametrize("name", [*SETS.split(), "electronics"])
def test_public_data_sets(outside, cli, name):
    expected = json.loads((outside / "life" / "expected.json").read_text())[name]
    output = json.loads(cli("lifedata", outside / "life" / expected["file"], "--json").out)
    assert (output["units"], output["failures"]) == (expected["units"], expected["failures"])
    for method in "mle", "rrx", "rry":
        for key, value in expected[method].items():
            assert output[method][key] == pytest.approx(value, rel=1e-7)


def test_the_fit_agrees_with_scipy():
    data = invented_motors()
    censored = stats.CensoredData.right_censored(data.times, ~data.failed)
    shape, _, scale = stats.weibull_min.fit(censored, floc=0)
    mle = fit(data).mle
    assert (mle.shape, mle.scale) == pytest.approx((shape, scale), rel=1e-4)
    law = stats.weibull_min(mle.shape, scale=mle.scale)
    failed, running = data.times[data.failed], data.times[~data.failed]
    assert mle.loglik == pytest.approx(law.logpdf(failed).sum() + law.logsf(running).sum())
    assert (mle.mean, mle.time_at(0.1)) == pytest.approx((law.mean(), law.ppf(0.1)))
    times, survival = data.survival()
    assert survival == pytest.approx(stats.ecdf(censored).sf.evaluate(times))


def test_the_bounds_hold_the_truth_nine_times_in_ten():
    rng, hits = np.random.default_rng(1), []
    for lives in 100 * rng.weibull(2, (400, 150)):
        mle = fit(LifeData(np.minimum(lives, 90), lives < 90)).mle
        (low,), (high,) = mle.hazard_bounds(np.array([40.0]))
        hits.append(
            [
                mle.shape_bounds[0] < 2 < mle.shape_bounds[1],
                mle.scale_bounds[0] < 100 < mle.scale_bounds[1],
                low < math.log(0.4**2) < high,
            ]
        )
    assert np.mean(hits, axis=0) == pytest.approx(0.9, abs=3 * math.sqrt(0.09 / 400))


def test_johnson_ranks_put_failures_before_suspensions_at_ties():
    _, shares = LifeData([20, 10, 20, 30], [0, 0, 1, 1]).plotting_positions()
    assert shares * 4.4 + 0.3 == pytest.approx([1.25, 3.125])


def test_the_exponential_fit():
    exponential = fit(LifeData([100, 300, 600], [1, 1, 0])).exponential
    assert exponential.rate == 0.002
    bounds = stats.chi2.ppf([0.05, 0.95], [4, 6]) / 2000
    assert exponential.rate_bounds == pytest.approx(bounds)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("time,status\n10,S\n20,S", "Nothing has failed"),
        ("time,status\n10,S\n20,F\n20,F", "no finite Weibull estimate"),
        ("time\n5", "no finite Weibull estimate"),
    ],
)
def test_no_finite_estimate_is_said_in_words(text, reason, cli, tmp_path):
    assert fit(read_life_data(text)).mle is None
    (tmp_path / "few.csv").write_text(text)
    done = cli("lifedata", tmp_path / "few.csv")
    assert not done.code
    assert reason in done.out


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_unit_of_time_does_not_change_the_shape(scale):
    data = invented_motors()
    scaled = fit(LifeData(data.times / 1e4 * scale, data.failed)).mle
    assert scaled.shape == pytest.approx(fit(data).mle.shape)
