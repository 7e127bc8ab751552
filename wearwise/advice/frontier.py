"""The trade-off of cost against downtime: which interval is cheapest at each price of downtime."""

from collections.abc import Sequence

import numpy as np

from wearwise.advice.results import PriceBand
from wearwise.arrays import Floats


def frontier_of(
    intervals: Sequence[float | None], costs: Floats, downtimes: Floats, priced: Floats
) -> tuple[PriceBand, ...]:
    """The lower convex hull of yearly costs and hours of downtime (intervals,), by price.

    The price falls on `priced`, which is the downtime discounted as the costs are.
    """
    bands = []
    here, price = int(np.lexsort((priced, costs))[0]), 0.0
    while True:
        less = np.flatnonzero(priced < priced[here])
        prices = (costs[less] - costs[here]) / (priced[here] - priced[less])
        following = np.lexsort((priced[less], prices))[0] if len(less) else None
        until = None if following is None else float(prices[following])
        bands.append(
            PriceBand(
                interval=intervals[here],
                lowest_price=price,
                highest_price=until,
                cost_a_year=float(costs[here]),
                downtime_a_year=float(downtimes[here]),
            )
        )
        if following is None or until is None:
            return tuple(bands)
        here, price = int(less[following]), until
