"""The Monte Carlo simulation of a study, and the search for its best interval."""

from wearwise.montecarlo.detail import first_failures
from wearwise.montecarlo.results import Detail, Optimum, Point, Result
from wearwise.montecarlo.runs import examine, optimise, simulate, warm_up

__all__ = [
    "Detail",
    "Optimum",
    "Point",
    "Result",
    "examine",
    "first_failures",
    "optimise",
    "simulate",
    "warm_up",
]
