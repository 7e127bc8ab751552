"""Cost against downtime: which choice is cheapest at each price of an hour of downtime."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wearwise.advice.frontier import frontier_of
from wearwise.advice.results import PriceBand
from wearwise.documents import Axis, Block, Cell, Chart, Line, Marker, Paragraph, Points, Table
from wearwise.formatting import listing, with_unit
from wearwise.montecarlo.results import Result
from wearwise.report.rounding import AMOUNT, difference, yearly_columns
from wearwise.report.savings import yearly
from wearwise.report.sections import Section
from wearwise.study.schema import Study

NEGLIGIBLE = 0.02
MOST_BANDS_IN_A_SENTENCE = 4
Naming = Callable[[float | None], str]
"""Gives the words for an interval, or for None, which is running to failure."""


def result_frontier(study: Study, result: Result) -> tuple[PriceBand, ...]:
    """The frontier of the model as written, over every interval tried, by rising price."""
    points = list(filter(None, (*result.intervals, result.current, result.run_to_failure)))
    years = [yearly(study, point) for point in points]
    downtimes = np.array([year.downtime.mean for year in years])
    priced = downtimes * _mean_discount(study)
    costs = np.array([year.cost.mean for year in years]) - study.downtime_cost * priced
    return frontier_of([point.interval for point in points], costs, downtimes, priced)


def _mean_discount(study: Study) -> float:
    """What a cost counts for if it is spread evenly over the mission, as downtime roughly is."""
    exponent = math.log1p(study.discount_rate) * study.mission / study.clock.year
    return -math.expm1(-exponent) / exponent if exponent else 1


def prices_text(band: PriceBand, currency: str) -> str:
    """The prices at which a band holds: "from 10 to 460 EUR"."""
    if band.highest_price is None:
        return (
            f"above {difference(band.lowest_price, currency)}"
            if band.lowest_price
            else "at any price"
        )
    highest = difference(band.highest_price, currency)
    if not band.lowest_price:
        return f"below {highest}"
    lowest = difference(band.lowest_price)
    return (
        f"near {highest}"
        if lowest == difference(band.highest_price)
        else f"from {lowest} to {highest}"
    )


def frontier_sentence(bands: Sequence[PriceBand], name: Naming, currency: str) -> str:
    """Of many bands it names the two ends, and those between that hold over the widest prices."""
    widest = sorted(bands, key=_breadth)[-MOST_BANDS_IN_A_SENTENCE:]
    choices = listing(
        f"{name(band.interval)} {prices_text(band, currency)}" for band in bands if band in widest
    )
    between = " “The price of downtime” has the others." if len(widest) < len(bands) else ""
    return f"By what an hour of downtime is worth, the cheapest choice is {choices}.{between}"


def _breadth(band: PriceBand) -> float:
    if band.highest_price is None or not band.lowest_price:
        return math.inf
    return band.highest_price / band.lowest_price


def frontier_section(
    bands: Sequence[PriceBand],
    name: Naming,
    short_name: Naming,
    currency: str,
    price: float,
    remark: str = "",
) -> Section:
    """A sentence, the table of bands and, where the downtime differs between them, a chart."""
    table = frontier_table(bands, name, currency, price)
    blocks: list[Block]
    if bands[0].downtime_a_year <= (1 + NEGLIGIBLE) * bands[-1].downtime_a_year:
        text = "The price hardly matters: the cheapest choice has about the least downtime too."
        blocks = [Paragraph(text), table]
    else:
        text = (
            "Less downtime costs more money, so the best interval depends on what an hour of "
            f"downtime is worth.{remark}"
        )
        blocks = [Paragraph(text), table, frontier_chart(bands, short_name, currency)]
    return Section("price", "The price of downtime", blocks)


def frontier_table(bands: Sequence[PriceBand], name: Naming, currency: str, price: float) -> Table:
    """A row for each band. The one that holds at `price` is emphasised, unless that is 0."""
    rows: list[list[Cell]] = [
        [
            _opening(prices_text(band, currency)),
            name(band.interval),
            band.cost_a_year,
            band.downtime_a_year,
        ]
        for band in bands
    ]
    holding = [row for row, band in enumerate(bands) if price and band.lowest_price <= price]
    cost, downtime, _ = yearly_columns(currency)
    return Table(
        "The cheapest choice at each price of downtime",
        ["An hour of downtime", "Cheapest", replace(cost, heading=_unpriced(currency)), downtime],
        rows,
        highlight=holding[-1:],
    )


def frontier_chart(bands: Sequence[PriceBand], name: Naming, currency: str) -> Chart:
    """Yearly cost against yearly downtime, for two or more bands."""
    downtime, cost = [band.downtime_a_year for band in bands], [band.cost_a_year for band in bands]
    names = [name(band.interval) for band in bands]
    across, up = 0.25 * (downtime[0] - downtime[-1]), 0.25 * (cost[-1] - cost[0])
    return Chart(
        "Cost against downtime",
        "Each dot is the cheapest choice at some price of downtime. Moving left buys less "
        "downtime, and the steeper the line, the more each hour costs.",
        Axis(
            "Downtime a year (h)",
            range=(max(0, downtime[-1] - across), downtime[0] + across),
            figures=AMOUNT,
        ),
        Axis(_unpriced(currency), range=(max(0, cost[0] - up), cost[-1] + up), figures=AMOUNT),
        [
            Line("", downtime, cost, colour=0, legend=False),
            Points("Choice", downtime, cost, colour=0, labels=names, legend=False),
            Marker(names[0], downtime[0], cost[0], colour=0, below=True),
            Marker(names[-1], downtime[-1], cost[-1], colour=0),
        ],
        frontier_table(bands, name, currency, 0),
        height=300,
    )


def _unpriced(currency: str) -> str:
    return with_unit("Cost a year without downtime", currency)


def _opening(text: str) -> str:
    return text[0].upper() + text[1:]
