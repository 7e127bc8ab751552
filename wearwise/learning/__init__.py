"""Learning a study's times, spreads and failure rates from records, and forecasts for units."""

from wearwise.learning.forecast import Forecaster
from wearwise.learning.planning import Options, learn
from wearwise.learning.results import Learning
from wearwise.learning.wear import Wear, wear_of

__all__ = ["Forecaster", "Learning", "Options", "Wear", "learn", "wear_of"]
