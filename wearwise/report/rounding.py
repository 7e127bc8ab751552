"""How each kind of figure is rounded, so that it reads the same wherever it appears."""

from collections.abc import Callable
from functools import partial

from wearwise.documents import Column
from wearwise.formatting import number, quantity, with_unit

# Significant figures.
AMOUNT = 3
"""Of a cost or a downtime."""
FAILURES = 2
DIFFERENCE = 2
"""Of a saving, or of a price at which a choice tips: both come from subtracting estimates."""


def to_figures(figures: int) -> Callable[[float], str]:
    return partial(number, figures=figures)


def amount(value: float, unit: str = "") -> str:
    return quantity(value, unit, AMOUNT)


def difference(value: float, unit: str = "") -> str:
    return quantity(value, unit, DIFFERENCE)


def whole_percent(share: float) -> str:
    """Such as "12 %"; a share that would round to nothing is "under 1 %"."""
    return "under 1 %" if 0 < share < 0.005 else f"{100 * share:,.0f} %"


def chance(share: float) -> str:
    """A probability estimated from a sample, which cannot show that anything is certain."""
    if share > 0.95:
        return "over 95 %"
    return "under 5 %" if share < 0.05 else f"about {5 * round(20 * share)} %"


def yearly_columns(currency: str) -> list[Column]:
    """The columns for cost, downtime and failures a year."""
    return [
        Column(with_unit("Cost a year", currency), to_figures(AMOUNT)),
        Column("Downtime a year (h)", to_figures(AMOUNT)),
        Column("Failures a year", to_figures(FAILURES)),
    ]
