"""Invented life data. The 300 motors of the paper on fuzzy reliability were never published."""

import numpy as np

from wearwise.lifedata.sample import LifeData

MOTORS = "High-voltage motors (invented example)"
MOTORS_SOURCE = (
    "Invented data: 120 lives drawn from a Weibull law of shape 1.3 and scale 42,000 h, each "
    "watched for 15,000 to 45,000 h."
)


def invented_motors() -> LifeData:
    # NumPy promises that this older generator never changes its numbers.
    rng = np.random.RandomState(1)
    lives, watched = 42_000 * rng.weibull(1.3, 120), rng.uniform(15_000, 45_000, 120)
    return LifeData(np.ceil(np.minimum(lives, watched) / 10) * 10, lives < watched, unit="h")
