"""How far a study's answer can be trusted."""

from wearwise.robustness.analysis import analyse
from wearwise.robustness.results import Robustness

__all__ = ["Robustness", "analyse"]
