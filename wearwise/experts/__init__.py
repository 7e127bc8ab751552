"""Several experts on one study: their weights, their pool, and the disagreements that matter."""

from wearwise.experts.classical import Weighting, weigh
from wearwise.experts.comparing import compare
from wearwise.experts.reading import read_seeds
from wearwise.experts.results import Comparison
from wearwise.experts.seeds import Seeds

__all__ = ["Comparison", "Seeds", "Weighting", "compare", "read_seeds", "weigh"]
