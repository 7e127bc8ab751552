"""What the analysis of a fault tree gives."""

from typing import Literal

from wearwise.records import Record


class AlphaCut(Record):
    """The top probability's range while every event stays within its own cut at `alpha`."""

    alpha: float
    low: float
    high: float


class CutSet(Record):
    events: tuple[str, ...]
    probability: float | None


class Importance(Record):
    """An event's importance.

    P is the top probability, and P₁ and P₀ its value if the event is certain or impossible.
    A ratio is None where its denominator is zero.
    """

    event: str
    probability: float
    birnbaum: float
    """P₁ − P₀"""
    criticality: float | None
    """(P − P₀) / P, also known as the Fussell–Vesely importance"""
    diagnosis: float | None
    """The probability of the event, given the top event"""
    achievement_worth: float | None
    """P₁ / P"""
    reduction_worth: float | None
    """P / P₀"""


class PossibilityCurve(Record):
    peak: float
    grade: float | None
    """At the health index."""
    x: tuple[float, ...]
    grades: tuple[float, ...]


class Possibility(Record):
    health_index: float | None
    with_dependencies: PossibilityCurve
    without_dependencies: PossibilityCurve


class Analysis(Record):
    """The results for a fault tree.

    Whatever could not be given is None or empty, and one of the `notes` says why.
    """

    format: Literal["wearwise-fault-tree-analysis/1"] = "wearwise-fault-tree-analysis/1"
    top: str
    probability: float | None
    minimal_cut_sets: int | None
    smallest_cut_set: int | None
    """The number of events in it."""
    gates: int
    basic_events: int
    coherent: bool
    """Whether no event enters negated."""
    alpha_cuts: tuple[AlphaCut, ...]
    alpha_cuts_exact: bool
    """Otherwise they enclose the true cuts."""
    cut_sets: tuple[CutSet, ...]
    """The most probable ones first; without probabilities, the shortest."""
    importance: tuple[Importance, ...]
    possibility: Possibility | None
    notes: tuple[str, ...]
