"""How like units differ in the time that they stay in a state, as multiples of the mean."""

from functools import lru_cache

import numpy as np

from wearwise.arrays import Floats

QUANTILES = 4096
# Below this, the gamma distribution is narrower than any result can show.
_LEAST_SPREAD = 1e-4
_SHORTEST_STAY = 1e-9


def stay_quantiles(spread: float, shares: Floats) -> Floats:
    """The multiples of the mean stay by which these shares of like units have left the state."""
    if spread < _LEAST_SPREAD:
        return np.ones(np.shape(shares))
    from scipy.special import gammaincinv  # slow to import, and many studies have no spread

    shape = spread**-2
    return np.asarray(gammaincinv(shape, shares) / shape)


@lru_cache(maxsize=128)
def equally_likely_stays(spread: float, slices: int = QUANTILES) -> Floats:
    """(slices,) The mean of each equally likely slice of the gamma distribution.

    Slices keep the mean at exactly 1, and one random number picks like stays under any spread.
    """
    if spread < _LEAST_SPREAD:
        return np.ones(slices)
    from scipy.special import gammainc

    shape = spread**-2
    edges = stay_quantiles(spread, np.linspace(0, 1, slices + 1))
    means: Floats = np.diff(gammainc(shape + 1, shape * edges)) * slices
    return means.clip(min=_SHORTEST_STAY)
