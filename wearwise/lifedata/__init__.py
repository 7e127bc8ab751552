"""Weibull and exponential fits to censored and truncated life data, and fuzzy reliability."""

from wearwise.lifedata.answers import Answers
from wearwise.lifedata.fits import Fits, fit
from wearwise.lifedata.fuzzy import FuzzyLife
from wearwise.lifedata.reading import read_life_data
from wearwise.lifedata.sample import LifeData

__all__ = ["Answers", "Fits", "FuzzyLife", "LifeData", "fit", "read_life_data"]
