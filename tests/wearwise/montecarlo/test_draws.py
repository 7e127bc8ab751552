import numpy as np
import pytest
from numba import njit
from scipy import stats

from tests.wearwise.montecarlo.builders import stored
from wearwise.montecarlo.distributions import atoms_of, density
from wearwise.montecarlo.laws import LognormalLaw, NormalLaw, TriangularLaw, UniformLaw
from wearwise.montecarlo.paths import factor_path
from wearwise.montecarlo.streams import exponential, random_bits, stream_key
from wearwise.study.processes import Lognormal, Normal, Triangular, Uniform
from wearwise.study.schema import Variable

WIDE = Variable(name="x", range=(-1000, 1000), sets={"Edge": (1.234, 1.234, 9, 9)})


def test_waits_are_exponential_far_into_the_tail():
    @njit
    def waits(count):
        return np.array([exponential(random_bits(stream_key(1, 0, 0), n)) for n in range(count)])

    edges = np.concatenate([np.linspace(0, 10, 201), [np.inf]])
    counts, _ = np.histogram(waits(3_000_000), edges)
    assert stats.chisquare(counts, np.diff(stats.expon.cdf(edges)) * 3_000_000).pvalue > 0.001


@pytest.mark.parametrize(
    ("distribution", "mean", "sd"),
    [
        (Uniform(low=0, high=6), 3, 3**0.5),
        (Triangular(low=0, mode=0, high=6), 2, 2**0.5),
        (Normal(mean=50, sd=80), 50, 80),
        (Lognormal(mean=50, sd=30), 50, 30),
    ],
)
def test_atoms_and_densities_keep_the_moments(distribution, mean, sd):
    values, weights = atoms_of(distribution, WIDE)
    assert values @ weights == pytest.approx(mean, rel=1e-4)
    assert np.sqrt((values - mean) ** 2 @ weights) == pytest.approx(sd, rel=1e-3)
    values, heights = density(distribution)
    assert np.trapezoid(heights, values) == pytest.approx(1, abs=0.002)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("law", "theirs"),
    [
        (UniformLaw(-2, 6), stats.uniform(-2, 8)),
        (TriangularLaw(-2, 0, 6), stats.triang(0.25, -2, 8)),
        (TriangularLaw(-2, -2, 6), stats.triang(0, -2, 8)),
        (TriangularLaw(-2, 6, 6), stats.triang(1, -2, 8)),
        (NormalLaw(1, 3), stats.norm(1, 3)),
        (LognormalLaw(NormalLaw(1, 0.5)), stats.lognorm(0.5, scale=np.e)),
    ],
)
def test_the_closed_forms_are_scipy_s(law, theirs):
    values, shares = np.linspace(-4, 12, 65), np.linspace(0, 1, 41)
    assert law.density(values) == pytest.approx(theirs.pdf(values))
    assert law.share_below(values) == pytest.approx(theirs.cdf(values))
    assert law.quantiles(shares) == pytest.approx(theirs.ppf(shares))


def test_a_vertical_edge_splits_the_probability_exactly():
    values, weights = atoms_of(Uniform(low=0, high=10), WIDE)
    assert weights[values < 1.234].sum() == pytest.approx(0.1234, abs=1e-12)


def test_values_beyond_the_range_count_as_its_end():
    values, weights = atoms_of(Normal(mean=1000, sd=50), WIDE)
    assert (values[-1], weights[-1]) == (1000, pytest.approx(0.5))


def test_a_sample_path_follows_its_process():
    times, values = factor_path(stored("circuit-breaker").factors[0], 4_000_000)
    assert np.diff(times).mean() == pytest.approx(80, rel=0.02)
    assert stats.kstest(values, stats.triang(0, 10, 40).cdf).pvalue > 0.001
    assert abs(np.corrcoef(np.diff(times), values[:-1])[0, 1]) < 0.02
