import numpy as np
import pytest

from wearwise.errors import InputError
from wearwise.lifedata import FuzzyLife
from wearwise.lifedata.fits import Weibull
from wearwise.lifedata.fuzzy import PAPER_HOURS

EXPONENTIAL = Weibull(shape=1, scale=100)


@pytest.mark.parametrize("model", "ABC")
@pytest.mark.parametrize("shape", [1, 1.7])
def test_each_cut_is_a_reliability_with_the_promised_mean_and_rate(model, shape):
    life = FuzzyLife(Weibull(shape=shape, scale=100), (80, 100, 130), model)
    times = np.linspace(1e-6, 2500, 200_001)
    for alpha in 0, 0.5, 1:
        curves, rates = life.reliability(times, alpha), life.failure_rate(times, alpha)
        assert np.trapezoid(curves, times) == pytest.approx(life.mean_life(alpha), rel=1e-5)
        for curve, rate in zip(curves, reversed(rates), strict=True):
            early = slice(20_000)
            hazard = np.trapezoid(rate[early], times[early])
            assert hazard == pytest.approx(-np.log(curve[early][-1]), rel=1e-4)
        assert (curves[0] <= curves[1]).all()
        assert (rates[0] <= rates[1] * (1 + 1e-12)).all()


def test_the_papers_hours_give_its_multiplier():
    assert FuzzyLife(EXPONENTIAL, PAPER_HOURS).mean_life(0) == pytest.approx((70, 160))


def test_model_a_refuses_the_papers_hours_with_its_limit():
    with pytest.raises(InputError, match=r"from 0\.5 to 1\.5, .* Use model B or C"):
        FuzzyLife(EXPONENTIAL, PAPER_HOURS, "A")


def test_model_c_has_a_limit_too():
    FuzzyLife(EXPONENTIAL, PAPER_HOURS, "C")
    with pytest.raises(InputError, match=r"to 1\.693, .* Use model B\.$"):
        FuzzyLife(EXPONENTIAL, (100, 100, 170), "C")


@pytest.mark.parametrize("hours", [(0, 1, 2), (3, 2, 4), (1, 2, float("nan"))])
def test_hours_must_be_in_order(hours):
    with pytest.raises(InputError, match="in order"):
        FuzzyLife(EXPONENTIAL, hours)
