"""The bands round both curves, the worst-case regret, and the price of being late."""

from wearwise.documents import (
    GREY,
    INK,
    Axis,
    Band,
    Block,
    Callout,
    Chart,
    Column,
    Layer,
    Line,
    Marker,
    Paragraph,
    Table,
)
from wearwise.formatting import listing, percent, quantity
from wearwise.report.robustness.axes import choice_text, interval_axis, value_axis
from wearwise.report.terms import interval_label
from wearwise.robustness import Robustness
from wearwise.robustness.choice import late_intervals
from wearwise.study.schema import Objective, Study

READINGS = {1: "Within the expert’s words", 0.5: "Plausible", 0.1: "Barely possible"}


def loss_note(analysis: Robustness, regret: float) -> str:
    return f"Loses at most {quantity(regret, analysis.regret_unit, 2)}"


def bands_chart(study: Study, analysis: Robustness, objective: Objective) -> Chart:
    x, bands = analysis.intervals, analysis.uncertainty.bands
    layers: list[Layer] = [
        Band(
            _reading(band.alpha),
            x,
            band.low.values(objective)[:-1],
            band.high.values(objective)[:-1],
            colour=0,
            opacity=0.1 + 0.25 * band.alpha,
        )
        for band in reversed(bands)
    ]
    layers.append(Line("As stated", x, analysis.nominal.values(objective)[:-1], INK))
    if analysis.interval is not None:
        label = interval_label("Best as stated", analysis.interval, study.clock)
        layers.append(Marker(label, x=analysis.interval, colour=GREY))
    return Chart(
        f"{objective.capitalize()} over the expert’s uncertainty",
        f"Each band holds the {objective} for every reading of the answers that was tried; the "
        "darker the band, the closer those readings are to what the expert said.",
        interval_axis(study, analysis),
        value_axis(study, objective, [bands[-1].high.values(objective)]),
        layers,
        height=380,
    )


def carried_note(analysis: Robustness) -> Paragraph:
    carried = analysis.uncertainty.carried
    varied = f"Varied: {listing(carried)}. " if carried else ""
    return Paragraph(
        f"{varied}Failure rates, durations and costs without bounds count as exact here; give "
        f"bounds in interview 5 to include them. Each reading has {analysis.trials:,} histories.",
        muted=True,
    )


def regret_chart(study: Study, analysis: Robustness) -> Chart:
    robust, bands = analysis.robust, analysis.uncertainty.bands
    layers: list[Layer] = [
        Line(
            _reading(band.alpha),
            analysis.intervals,
            band.worst_regret[:-1],
            colour=position,
            dash=band.alpha != robust.alpha,
        )
        for position, band in zip((4, 0, 1), bands, strict=True)
    ]
    widest = bands[-1].worst_regret
    top = 1.5 * max(widest[-1], min(widest), robust.nominal_worst_regret) or 1
    if analysis.interval is not None and analysis.interval != robust.interval:
        label = interval_label("Best as stated", analysis.interval, study.clock)
        layers.append(Marker(label, x=analysis.interval, colour=GREY))
    if robust.interval is not None:
        label = interval_label("Robust", robust.interval, study.clock)
        has_room = robust.worst_regret > top / 5
        layers.append(Marker(label, robust.interval, robust.worst_regret, below=has_room))
    return Chart(
        "The most that each interval can lose",
        robust.sentence,
        interval_axis(study, analysis),
        Axis(f"Worst loss ({analysis.regret_unit})", range=(0, top)),
        layers,
        height=380,
    )


def lateness(study: Study, analysis: Robustness) -> list[Block]:
    robust = analysis.robust
    if not robust.lateness:
        return []
    intervals = late_intervals(analysis.interval, study.clock)
    table = Table(
        f"Inspecting later than {choice_text(study, analysis.interval)}, if the answers hold",
        [
            Column("Late by", percent),
            Column(f"Interval ({study.clock.unit})"),
            Column("Change in unavailability", _change),
            Column("Change in cost", _change),
        ],
        [
            [row.delay, intervals[row.delay], row.unavailability, row.cost]
            for row in robust.lateness
        ],
    )
    return [*late_warning(analysis), table]


def late_warning(analysis: Robustness) -> list[Block]:
    warning = analysis.robust.warning
    return [Callout(warning, "warning", "A late inspection costs much")] if warning else []


def _reading(alpha: float) -> str:
    return f"{READINGS[alpha]} (α = {alpha:g})"


def _change(share: float) -> str:
    return f"{'+' if share > 0 else ''}{percent(share, 2)}"
