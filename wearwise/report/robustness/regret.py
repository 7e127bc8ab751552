"""What the advice could lose if the answers are off, and the price of being late."""

from wearwise.documents import GREY, Axis, Block, Callout, Chart, Column, Layer, Line, Table
from wearwise.formatting import percent
from wearwise.report.robustness.axes import choice_text, interval_axis, marker, places
from wearwise.robustness import Robustness
from wearwise.robustness.variants import late_intervals
from wearwise.study.schema import Study

_EXCEEDED = {1: "Exceeded in half of the readings", 0.5: "In one of four", 0.1: "In one of twenty"}


def regret_chart(study: Study, analysis: Robustness) -> Chart:
    robust, bands = analysis.robust, analysis.uncertainty.bands
    layers: list[Layer] = [
        Line(_EXCEEDED[band.alpha], places(study, analysis), band.worst_regret[:-1], colour)
        for colour, band in zip((0, 2, 1), bands, strict=True)
    ]
    if analysis.interval is not None:
        layers.append(marker(study, analysis, "Examined", analysis.interval, colour=GREY))
    top = 1.25 * max(bands[-1].worst_regret[-1], 2 * robust.nominal_worst_regret) or 1
    return Chart(
        "What each interval could lose",
        robust.sentence,
        interval_axis(study, analysis),
        Axis(f"Loss ({analysis.regret_unit})", range=(0, top)),
        layers,
        height=380,
    )


def lateness(study: Study, analysis: Robustness) -> list[Block]:
    robust = analysis.robust
    if not robust.lateness:
        return []
    intervals = late_intervals(analysis.interval, study.clock)
    table = Table(
        "If inspections are late as a rule",
        [
            Column("Late by", percent),
            Column("Interval", numeric=True),
            Column("Change in downtime", signed_percent),
            Column("Change in cost", signed_percent),
        ],
        [
            [row.delay, choice_text(study, intervals[row.delay]), row.unavailability, row.cost]
            for row in robust.lateness
        ],
    )
    return [*late_warning(analysis), table]


def late_warning(analysis: Robustness) -> list[Block]:
    warning = analysis.robust.warning
    return [Callout(warning, "warning", "A late inspection costs much")] if warning else []


def signed_percent(share: float) -> str:
    return f"{'+' if share > 0 else ''}{percent(share, 2)}"
