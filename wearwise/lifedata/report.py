"""The fits and the fuzzy models as charts, tables and sentences."""

import math
from functools import partial

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import (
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
    Table,
)
from wearwise.documents.table import Cell
from wearwise.errors import InputError
from wearwise.formatting import exact, number, percent, quantity, with_unit
from wearwise.lifedata.fits import CONFIDENCE, Fits, fit
from wearwise.lifedata.fuzzy import MODELS, FuzzyLife, FuzzyModel, Hours
from wearwise.lifedata.plot import probability_plot
from wearwise.lifedata.sample import LifeData

MODEL_NOTES: dict[FuzzyModel, str] = {
    "A": "Model A adds a smooth margin to the reliability, widest where half have failed.",
    "B": "Model B stretches the time axis: every life is longer or shorter by the same multiplier.",
    "C": "Model C adds the widest margin that keeps the reliability between 0 and 1.",
}
CUTS = (0, 0.5)
SIGNIFICANCE = 1 - CONFIDENCE
_MOST_MODES_FITTED = 12
_UNBOUNDED = 1e30
_four_figures = partial(number, figures=4)


def verdict(fits: Fits) -> str:
    """What the shape says about ageing. Like its bounds, this rests on the likelihood ratio."""
    if fits.mle is None or fits.constant_rate_p_value is None:
        return " ".join(fits.notes)
    shape = f"The Weibull shape is {number(fits.mle.shape)}"
    shape += f" ({percent(CONFIDENCE)} bounds {_shape_span(fits.mle.shape_bounds)})"
    if fits.constant_rate_p_value > SIGNIFICANCE:
        return f"{shape}, not clearly different from 1: these data do not rule out a constant rate."
    if fits.mle.shape > 1:
        return f"{shape}, clearly above 1: the failure rate rises with age, so the units wear out."
    return f"{shape}, clearly below 1: the failure rate falls with age, as with early defects."


def fit_blocks(data: LifeData, fits: Fits) -> list[Block]:
    """The verdict, key figures, probability plot and table of fits."""
    figures = [KeyFigure("Failed", f"{data.failures:,}", f"{data.suspensions:,} suspended")]
    if mle := fits.mle:
        time = partial(quantity, unit=data.unit)
        figures += [
            KeyFigure("Shape", number(mle.shape), _shape_span(mle.shape_bounds)),
            KeyFigure("Characteristic life", time(mle.scale), "63 % have failed by then"),
            KeyFigure(
                "B10 life",
                time(mle.time_at(0.1)),
                f"10 % have failed; {_span(mle.time_bounds(0.1))}",
            ),
            KeyFigure("Mean life", time(mle.mean), "by the fitted law"),
        ]
    blocks: list[Block] = [Paragraph(verdict(fits), lead=True), KeyFigures(figures)]
    if mle:
        blocks += [Callout(note, "info") for note in fits.notes]
        if mle.scale > 10 * data.times[-1]:
            far = "The characteristic life lies far beyond the data, so it is an extrapolation."
            blocks.append(Callout(far, "warning"))
    blocks += [Callout(note, "info") for note in _truncation_notes(data)]
    if len(data.plotting_positions()[0]):
        blocks.append(probability_plot(data, fits))
    return [*blocks, fits_table(fits)]


def fits_by_mode(data: LifeData) -> dict[str, Fits | None]:
    """For each of the commonest modes, its own fits. None where it leaves nothing to fit."""
    fitted: dict[str, Fits | None] = {}
    for mode in list(data.failures_by_mode())[:_MOST_MODES_FITTED]:
        try:
            fitted[mode] = fit(data.of_mode(mode))
        except InputError:
            fitted[mode] = None
    return fitted


def modes_table(data: LifeData, fitted: dict[str, Fits | None]) -> Table:
    """Every failure mode with its count and, from `fitted`, its own Weibull law."""
    rows: list[list[Cell]] = []
    for mode, failures in data.failures_by_mode().items():
        law: list[Cell] = [None] * 4
        if (fits := fitted.get(mode)) and (mle := fits.mle):
            law = [mle.shape, _shape_span(mle.shape_bounds), mle.scale, mle.time_at(0.1)]
        rows.append([mode, failures, *law])
    return Table(
        "Failure modes",
        [
            "Mode",
            Column("Failed", "{:,}".format),
            Column("Shape", number),
            Column(f"Shape, {percent(CONFIDENCE)} bounds", numeric=True),
            Column(with_unit("Scale", data.unit), number),
            Column(with_unit("B10 life", data.unit), number),
        ],
        rows,
        note="Each mode is fitted alone, and failures in the other modes count as suspensions.",
    )


def fits_table(fits: Fits) -> Table:
    rows: list[list[Cell]] = []
    if mle := fits.mle:
        bounds = _shape_span(mle.shape_bounds), _span(mle.scale_bounds)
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
        note="The scale is the characteristic life. The Weibull bounds come from the likelihood "
        "ratio. The largest gap is between the fitted and the observed share failed."
        + " Ranks on X or Y are regressions on the plot."
        * bool(exponential.rate_rrx),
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
    """The rows, with only the columns that they need. It reads back in as it is."""

    def ages(label: str, values: Floats) -> tuple[Column, list[Cell]]:
        return Column(with_unit(label, data.unit), exact), values.tolist()

    columns: list[tuple[Column | str, list[Cell]]] = [
        *[ages("Age at entry", data.entries)] * bool(data.late_entries),
        *[ages("Last seen working", data.last_good)] * bool(data.found_later),
        ages("Time", data.times),
        ("Status", np.where(data.failed, "Failed", "Suspended").tolist()),
        ("Count", data.counts.tolist()),
        *[("Failure mode", data.modes.tolist())] * any(data.modes),
    ]
    headings, cells = zip(*columns, strict=True)
    return Table("Life data", headings, list(zip(*cells, strict=True)))


def document(name: str, data: LifeData, fits: Fits, hours: Hours | None, source: str) -> Document:
    """The fits, the failure modes and, given the running hours, all three fuzzy models."""
    blocks = fit_blocks(data, fits)
    if any(data.modes):
        blocks.append(modes_table(data, fits_by_mode(data)))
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


def _truncation_notes(data: LifeData) -> list[str]:
    notes = []
    if (youngest := data.entries.min()) > 0:
        notes.append(
            f"No unit was observed before the age of {quantity(youngest, data.unit)}. What the "
            "fit says about younger units is an extrapolation."
        )
    ends, reliability = data.survival()
    if data.late_entries and len(ends) and reliability[-1] == 0 and ends[-1] <= data.entries.max():
        notes.append(
            f"Every unit under observation had failed by {quantity(ends[-1], data.unit)}, so the "
            "Turnbull estimate ends there. The fits also use the units that entered later."
        )
    return notes


def _shape_span(bounds: tuple[float, float]) -> str:
    """With enough figures to show on which side of 1 each bound lies."""
    low, high = bounds
    figures = next((n for n in range(3, 9) if "1" not in (number(low, n), number(high, n))), 9)
    return _span((0 if low < 1e-4 else low, math.inf if high > 1e8 else high), figures)


def _span(bounds: tuple[float, float], figures: int = 3) -> str:
    low, high = bounds
    start = "0" if low < 1 / _UNBOUNDED else number(low, figures)
    return f"{start} to {'∞' if high > _UNBOUNDED else number(high, figures)}"
