"""The Weibull probability plot."""

import math

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import (
    GREY,
    INK,
    Axis,
    Band,
    Chart,
    Column,
    Layer,
    Line,
    Points,
    Table,
)
from wearwise.formatting import percent, with_unit
from wearwise.lifedata.fits import CONFIDENCE, Fits
from wearwise.lifedata.sample import LifeData

_MOST_POINTS = 600
_SHARE_TICKS = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999)


def probability_plot(data: LifeData, fits: Fits) -> Chart:
    """The observed shares failed and the fits, on axes that make a Weibull law a straight line."""
    times, shares = data.plotting_positions()
    if data.late_entries and fits.mle:
        # The estimate starts at the youngest entry, and only the fit says what failed before.
        shares = 1 - (1 - shares) * np.exp(-fits.mle.hazard(data.entries.min(keepdims=True)))
        shares = np.minimum(shares, 1 - 1e-12)
    shown = np.unique(np.geomspace(1, len(times), _MOST_POINTS).round().astype(int)) - 1
    if len(times) > _MOST_POINTS:
        times, shares = times[shown], shares[shown]
    heights = _weibull_scale(shares)
    x = np.geomspace(times[0] / 1.5, data.times[-1] * 1.5, 60)
    layers: list[Layer] = []
    if mle := fits.mle:
        low, high = np.clip(mle.hazard_bounds(x), -50, 50)
        centre = mle.shape * (np.log(x) - math.log(mle.scale))
        layers.append(Band(f"{percent(CONFIDENCE)} bounds", x, low, high, colour=0))
        layers.append(Line("Weibull, likelihood", x, centre, colour=0))
    if line := fits.rrx:
        straight = line.shape * (np.log(x) - math.log(line.scale))
        layers.append(Line("Weibull, ranks on X", x, straight, colour=1, dash=True))
    layers.append(Line("Exponential", x, np.log(fits.exponential.rate * x), GREY, dash=True))
    dots, meaning = "Failures", "Each dot is a failure."
    if not data.is_right_censored:
        dots = "Turnbull estimate"
        meaning = "Each dot is the share failed by that age, estimated without any law (Turnbull)."
    layers.append(Points(dots, times, heights, INK, [percent(each) for each in shares]))
    ticks = _weibull_scale(np.array(_SHARE_TICKS)).tolist()
    title, time = "Weibull probability plot", with_unit("Time", data.unit)
    return Chart(
        title,
        f"{meaning} If the dots follow a straight line, a Weibull law describes the "
        "data; a bend suggests more than one way of failing.",
        Axis(time, log=True),
        Axis(
            "Share failed",
            range=(heights[0] - 1, heights[-1] + 1),
            ticks=dict(zip(ticks, map(percent, _SHARE_TICKS), strict=True)),
        ),
        layers,
        Table(
            title,
            [time, Column("Share failed", percent)],
            list(zip(times.tolist(), shares.tolist(), strict=True)),
        ),
        height=420,
    )


def _weibull_scale(shares: Floats) -> Floats:
    heights: Floats = np.log(-np.log1p(-shares))
    return heights
