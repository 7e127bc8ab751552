"""Fault trees: exact probability, cut sets, fuzzy failure possibility, and Open-PSA files."""

from wearwise.faulttree.analysis import analyse
from wearwise.faulttree.drawing import draw_tree
from wearwise.faulttree.example import motor_example
from wearwise.faulttree.model import BasicEvent, Dependency, FaultTree, Gate, HouseEvent
from wearwise.faulttree.openpsa.reading import load_tree
from wearwise.faulttree.openpsa.writing import to_open_psa
from wearwise.faulttree.results import Analysis
from wearwise.faulttree.validation import check_tree

__all__ = [
    "Analysis",
    "BasicEvent",
    "Dependency",
    "FaultTree",
    "Gate",
    "HouseEvent",
    "analyse",
    "check_tree",
    "draw_tree",
    "load_tree",
    "motor_example",
    "to_open_psa",
]
