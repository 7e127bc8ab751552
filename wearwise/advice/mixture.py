"""Several experts' yearly figures as those of one pool."""

from collections.abc import Sequence

import numpy as np

from wearwise.arrays import Floats


def pooled(figures: Floats, weights: Sequence[float]) -> Floats:
    """(groups, ..., readings) from (experts × groups, ..., readings). The weights add up to 1.

    The pool is a mixture: each of its equally likely readings is one expert's, and the experts
    get readings in proportion to their weights, so that the ranges show their disagreement. The
    readings are then scaled so that their mean is exactly the weighted mean of all the figures.
    """
    if len(weights) == 1:
        return figures
    experts = figures.reshape(len(weights), -1, *figures.shape[1:])
    readings = np.arange(figures.shape[-1])
    owners = np.searchsorted(np.cumsum(weights)[:-1], (readings + 0.5) / len(readings))
    drawn = np.moveaxis(experts[owners, ..., readings], 0, -1)
    mean = np.average(experts.mean(axis=-1, keepdims=True), axis=0, weights=weights)
    drawn_mean = drawn.mean(axis=-1, keepdims=True)
    shares = np.divide(drawn, drawn_mean, out=np.ones_like(drawn), where=drawn_mean > 0)
    return np.asarray(mean * shares)
