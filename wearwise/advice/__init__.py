"""One inspection interval that holds up under spread, doubt and a planner's calendar."""

from wearwise.advice.choosing import reprice
from wearwise.advice.planning import advise
from wearwise.advice.policies import adopt
from wearwise.advice.results import Advice

__all__ = ["Advice", "adopt", "advise", "reprice"]
