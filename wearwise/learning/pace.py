"""Whether a component that is quick through one state is quick through the next."""

from wearwise.learning.likelihood import Likelihood
from wearwise.learning.prior import END_OF_RANGE
from wearwise.learning.wear import Wear

_CORRELATIONS = (0.2, 0.4, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96)
_MOST_SPELLS = 1000


def correlation_in(likelihood: Likelihood, wear: Wear) -> float:
    """The likeliest correlation between one component's stays, with their laws held as fitted.

    It is 0 unless it beats 0 by more than chance would, one time in twenty. The weakest also
    counts as 0: it would hardly move a forecast, and gaps in the records can cause it.
    """
    if len(wear.times) < 2:
        return 0.0
    likelihood = likelihood.sample(_MOST_SPELLS)
    best, most = 0.0, 0.0
    for correlation in _CORRELATIONS:
        grid = likelihood.grid(wear, correlation)
        gain = likelihood(wear, grid, correlation) - likelihood(wear, grid)
        if gain > most:
            best, most = correlation, gain
        elif gain < most - 3:
            break
    return best if most > END_OF_RANGE**2 / 2 and best > _CORRELATIONS[0] else 0.0
