"""The fits and the fuzzy models as charts, tables and sentences."""

import math
from functools import partial

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import (
    GREY,
    INK,
    Axis,
    Band,
    Block,
    Callout,
    Chart,
    Column,
    Document,
    Heading,
    KeyFigure,
    KeyFigures,
    Layer,
    Line,
    PageBreak,
    Paragraph,
    Points,
    Table,
)
from wearwise.documents.table import Cell
from wearwise.errors import InputError
from wearwise.formatting import exact, number, percent, quantity
from wearwise.lifedata.fits import CONFIDENCE, Fits
from wearwise.lifedata.fuzzy import MODELS, FuzzyLife, FuzzyModel, Hours
from wearwise.lifedata.sample import LifeData
from wearwise.report.terms import with_unit

MODEL_NOTES: dict[FuzzyModel, str] = {
    "A": "Model A adds a smooth margin to the reliability, widest where half have failed.",
    "B": "Model B stretches the time axis: every life is longer or shorter by the same multiplier.",
    "C": "Model C adds the widest margin that keeps the reliability between 0 and 1.",
}
CUTS = (0, 0.5)
SIGNIFICANCE = 1 - CONFIDENCE
_MOST_POINTS = 600
_SHARE_TICKS = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999)
_four_figures = partial(number, figures=4)


def verdict(fits: Fits) -> str:
    if fits.mle is None or fits.constant_rate_p_value is None:
        return " ".join(fits.notes)
    shape = f"The Weibull shape is {number(fits.mle.shape)}"
    if fits.constant_rate_p_value > SIGNIFICANCE:
        return f"{shape}, not clearly different from 1: a constant failure rate fits these data."
    if fits.mle.shape > 1:
        return f"{shape}, clearly above 1: the failure rate rises with age, so the units wear out."
    return f"{shape}, clearly below 1: the failure rate falls with age, as with early defects."


def fit_blocks(data: LifeData, fits: Fits) -> list[Block]:
    figures = [KeyFigure("Failed", f"{data.failures:,}", f"{data.suspensions:,} suspended")]
    if mle := fits.mle:
        time = partial(quantity, unit=data.unit)
        figures += [
            KeyFigure("Shape", number(mle.shape), _span(mle.shape_bounds)),
            KeyFigure("Characteristic life", time(mle.scale), "63 % have failed by then"),
            KeyFigure("B10 life", time(mle.time_at(0.1)), "10 % have failed by then"),
            KeyFigure("Mean life", time(mle.mean), "by the fitted law"),
        ]
    blocks: list[Block] = [Paragraph(verdict(fits), lead=True), KeyFigures(figures)]
    if mle:
        blocks += [Callout(note, "info") for note in fits.notes]
        if mle.scale > 10 * data.times[-1]:
            far = "The characteristic life lies far beyond the data, so it is an extrapolation."
            blocks.append(Callout(far, "warning"))
    if data.failures:
        blocks.append(probability_plot(data, fits))
    return [*blocks, fits_table(fits)]


def fits_table(fits: Fits) -> Table:
    rows: list[list[Cell]] = []
    if mle := fits.mle:
        bounds = _span(mle.shape_bounds), _span(mle.scale_bounds)
        goodness = f"log-likelihood {mle.loglik:,.2f}; largest gap {percent(mle.largest_gap, 2)}"
        rows.append(["Weibull, likelihood", mle.shape, bounds[0], mle.scale, bounds[1], goodness])
    for axis, line in ("X", fits.rrx), ("Y", fits.rry):
        if line:
            name, goodness = f"Weibull, ranks on {axis}", f"R² {line.r_squared:.3f}"
            rows.append([name, line.shape, None, line.scale, None, goodness])
    exponential = fits.exponential
    low, high = exponential.rate_bounds
    mean = 1 / exponential.rate if exponential.rate else None
    lives = _span((1 / high, 1 / low)) if low else f"at least {number(1 / high)}"
    goodness = f"log-likelihood {exponential.loglik:,.2f}"
    rows.append(["Exponential, likelihood", 1, None, mean, lives, goodness])
    for axis, rate in ("X", exponential.rate_rrx), ("Y", exponential.rate_rry):
        if rate:
            rows.append([f"Exponential, ranks on {axis}", 1, None, 1 / rate, None, None])
    level = percent(CONFIDENCE)
    return Table(
        "The fits",
        [
            "Law and method",
            Column("Shape", _four_figures),
            Column(f"Shape, {level} bounds", numeric=True),
            Column(with_unit("Scale", fits.unit), _four_figures),
            Column(f"Scale, {level} bounds", numeric=True),
            "Goodness of fit",
        ],
        rows,
        note="The scale is the characteristic life. Ranks on X or Y are regressions on the plot. "
        "The largest gap is between the fitted and the observed share failed.",
    )


def probability_plot(data: LifeData, fits: Fits) -> Chart:
    times, shares = data.plotting_positions()
    shown = np.unique(np.geomspace(1, len(times), _MOST_POINTS).round().astype(int)) - 1
    if len(times) > _MOST_POINTS:
        times, shares = times[shown], shares[shown]
    heights = _weibull_scale(shares)
    x = np.geomspace(times[0] / 1.5, data.times[-1] * 1.5, 60)
    layers: list[Layer] = []
    if mle := fits.mle:
        low, high = mle.hazard_bounds(x)
        layers.append(Band(f"{percent(CONFIDENCE)} bounds", x, low, high, colour=0))
        layers.append(Line("Weibull, likelihood", x, (low + high) / 2, colour=0))
    if line := fits.rrx:
        straight = line.shape * (np.log(x) - math.log(line.scale))
        layers.append(Line("Weibull, ranks on X", x, straight, colour=1, dash=True))
    layers.append(Line("Exponential", x, np.log(fits.exponential.rate * x), GREY, dash=True))
    layers.append(Points("Failures", times, heights, INK, [percent(each) for each in shares]))
    ticks = _weibull_scale(np.array(_SHARE_TICKS)).tolist()
    title, time = "Weibull probability plot", with_unit("Time", data.unit)
    return Chart(
        title,
        "Each dot is a failure. If the dots follow a straight line, a Weibull law describes the "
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


def fuzzy_blocks(fits: Fits, hours: Hours, model: FuzzyModel) -> list[Block]:
    if fits.mle is None:
        return [Callout("Fuzzy reliability needs a Weibull fit. " + verdict(fits), "info")]
    try:
        life = FuzzyLife(fits.mle, hours, model)
    except InputError as error:
        return [Callout(str(error), "warning", f"Model {model} does not apply")]
    shortest, longest = life.mean_life(0)
    end = fits.mle.time_at(0.98) * (life.multipliers(0)[1] if model == "B" else 1)
    x = np.linspace(end / 120, end, 120)
    time = Axis(with_unit("Time", fits.unit), from_zero=True)
    reliability = Chart(
        f"Fuzzy reliability, model {model}",
        f"The share of units still working. {MODEL_NOTES[model]}",
        time,
        Axis("Reliability", percent=True, range=(0, 1.02)),
        _nested(x, [life.reliability(x, alpha) for alpha in (*CUTS, 1)]),
    )
    rate = Chart(
        f"Fuzzy failure rate, model {model}",
        "How quickly the survivors fail. A shorter life gives the higher rate."
        + (" In this model the rates meet once half have failed." if model == "C" else ""),
        time,
        Axis(f"Failures per {fits.unit or 'unit of time'}", from_zero=True),
        _nested(x, [life.failure_rate(x, alpha) for alpha in (*CUTS, 1)]),
    )
    mean = Chart(
        "Fuzzy mean life",
        f"Most plausibly {quantity(fits.mle.mean, fits.unit)}, and possibly from "
        f"{number(shortest)} to {quantity(longest, fits.unit)}. It is the same in every model.",
        Axis(with_unit("Mean life", fits.unit)),
        Axis("Membership", range=(0, 1.08)),
        [
            Line(
                "Mean life",
                [shortest, fits.mle.mean, longest],
                [0, 1, 0],
                0,
                fill=True,
                legend=False,
            )
        ],
        height=240,
    )
    return [reliability, rate, mean]


def data_table(data: LifeData) -> Table:
    """It reads back in as it is."""
    statuses = np.where(data.failed, "Failed", "Suspended").tolist()
    rows = list(zip(data.times.tolist(), statuses, data.counts.tolist(), strict=True))
    return Table(
        "Life data", [Column(with_unit("Time", data.unit), exact), "Status", "Count"], rows
    )


def document(name: str, data: LifeData, fits: Fits, hours: Hours | None, source: str) -> Document:
    blocks = fit_blocks(data, fits)
    if hours and fits.mle:
        least, usual, most = map(exact, hours)
        blocks += [
            PageBreak(),
            Heading("Fuzzy reliability"),
            Paragraph(f"A unit runs from {least} to {most} h a year, and usually {usual} h."),
            fuzzy_blocks(fits, hours, "B")[-1],
            *(block for model in MODELS for block in fuzzy_blocks(fits, hours, model)[:2]),
        ]
    if source:
        blocks.append(Paragraph(source, muted=True))
    return Document(name, blocks, subtitle=f"Life data · {data.summary()}")


def _nested(x: Floats, cuts: list[tuple[Floats, Floats]]) -> list[Layer]:
    possible, plausible, (fitted, _) = cuts
    return [
        Band("Possible (α = 0)", x, *possible, colour=0, opacity=0.14),
        Band("Plausible (α = 0.5)", x, *plausible, colour=0, opacity=0.3),
        Line("As fitted (α = 1)", x, fitted, INK),
    ]


def _weibull_scale(shares: Floats) -> Floats:
    heights: Floats = np.log(-np.log1p(-shares))
    return heights


def _span(bounds: tuple[float, float]) -> str:
    return f"{number(bounds[0])} to {number(bounds[1])}"
