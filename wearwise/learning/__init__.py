"""Learning a study's times, spreads and failure rates from records, and forecasts for units."""

from wearwise.learning.forecast import Forecaster
from wearwise.learning.planning import LearningOptions, learn
from wearwise.learning.results import Learning

__all__ = ["Forecaster", "Learning", "LearningOptions", "learn"]
