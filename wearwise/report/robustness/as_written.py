"""The sections of an analysis stored by 1.0.0, which examined the model as written."""

from functools import partial

from wearwise.documents import (
    GREY,
    INK,
    Axis,
    Band,
    Bars,
    Block,
    Callout,
    Chart,
    Column,
    KeyFigure,
    KeyFigures,
    Layer,
    Line,
    Paragraph,
    Table,
)
from wearwise.documents.palette import BLUE
from wearwise.formatting import count, listing, number, percent, quantity, with_unit
from wearwise.report.outline import Section
from wearwise.report.robustness.axes import choice_text, interval_axis, marker, places, value_axis
from wearwise.report.robustness.regret import late_warning, lateness
from wearwise.robustness import Robustness
from wearwise.study.schema import Objective, Study

ROBUST = (
    "An answer such as “three to four years” can be read in many ways, and each reading has its "
    "own best interval. An interval’s loss is how much worse it does than that one. The robust "
    "interval is the one whose greatest loss is least."
)
LEVELS = (
    "α says how closely a reading keeps to the expert’s answers: at 1 it lies within what was "
    "said, and towards 0 it reaches the least and the most that the expert would believe."
)
POLICIES = (
    "A policy is what is done in each state that an inspection can find. The recommendation "
    "keeps to the expert’s; here others are tried, each at its own best interval."
)
OUTDATED = (
    "This analysis takes like units to wear out alike, and the losses that it names can be "
    "exceeded. Run the study again for advice that allows for both."
)
READINGS = {1: "Within the expert’s words", 0.5: "Plausible", 0.1: "Barely possible"}


def robust_sections(study: Study, analysis: Robustness) -> list[Section]:
    robust: list[Block] = [
        Callout(OUTDATED, "warning"),
        Paragraph(ROBUST),
        _figures(study, analysis),
        regret_chart(study, analysis),
        Paragraph(LEVELS, muted=True),
        *lateness(study, analysis),
    ]
    bands: list[Block] = [
        Paragraph(analysis.uncertainty.sentence),
        bands_chart(study, analysis, "unavailability"),
        bands_chart(study, analysis, "cost"),
        Paragraph(LEVELS, muted=True),
        carried_note(analysis),
    ]
    return [
        Section("robust", "The robust interval", robust),
        Section("uncertainty", "The expert’s uncertainty", bands),
    ]


def policies_section(study: Study, analysis: Robustness) -> Section:
    return Section("policies", "Other policies", [Paragraph(POLICIES), *_policies(study, analysis)])


def summary(study: Study, analysis: Robustness) -> list[Block]:
    robust = analysis.robust
    title = f"Robust interval: {choice_text(study, robust.interval)}"
    if robust.interval == analysis.interval:
        title += ", the same as the best"
    else:
        title += f", against {choice_text(study, analysis.interval)} as stated"
    notes: list[Block] = [Callout(robust.sentence, "info", title), *late_warning(analysis)]
    if analysis.policies.beaten:
        notes.append(Callout(analysis.policies.sentence, "info", "To discuss with the expert"))
    return notes


def _figures(study: Study, analysis: Robustness) -> KeyFigures:
    robust = analysis.robust
    return KeyFigures(
        [
            KeyFigure(label, choice_text(study, interval), loss_note(analysis, worst))
            for label, interval, worst in (
                ("Robust interval", robust.interval, robust.worst_regret),
                ("Best as stated", analysis.interval, robust.nominal_worst_regret),
            )
        ]
    )


def loss_note(analysis: Robustness, regret: float) -> str:
    return f"Loses at most {quantity(regret, analysis.regret_unit, 2)}"


def bands_chart(study: Study, analysis: Robustness, objective: Objective) -> Chart:
    x, bands = places(study, analysis), analysis.uncertainty.bands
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
        layers.append(marker(study, analysis, "Best as stated", analysis.interval, colour=GREY))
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
            places(study, analysis),
            band.worst_regret[:-1],
            colour=position,
            dash=band.alpha != robust.alpha,
        )
        for position, band in zip((4, 0, 1), bands, strict=True)
    ]
    widest = bands[-1].worst_regret
    top = 1.5 * max(widest[-1], min(widest), robust.nominal_worst_regret) or 1
    if analysis.interval is not None and analysis.interval != robust.interval:
        layers.append(marker(study, analysis, "Best as stated", analysis.interval, colour=GREY))
    if robust.interval is not None:
        has_room = robust.worst_regret > top / 5
        layers.append(
            marker(
                study, analysis, "Robust", robust.interval, y=robust.worst_regret, below=has_room
            )
        )
    return Chart(
        "The most that each interval can lose",
        robust.sentence,
        interval_axis(study, analysis),
        Axis(f"Worst loss ({analysis.regret_unit})", range=(0, top)),
        layers,
        height=380,
    )


def _reading(alpha: float) -> str:
    return f"{READINGS[alpha]} (α = {alpha:g})"


def _policies(study: Study, analysis: Robustness) -> list[Block]:
    found, by_cost = analysis.policies, analysis.objective == "cost"
    listed = [found.expert, *found.alternatives]
    names = ["The expert’s", *(f"Alternative {n}" for n in range(1, len(listed)))]
    cost = with_unit("Cost over the mission", study.currency)
    search = "All" if found.exhaustive else "A local search tried"
    table = Table(
        "The policies, each at its own best interval",
        [
            "Policy",
            "At an inspection",
            Column("Interval", numeric=True),
            Column("Unavailability", percent),
            Column(cost, partial(number, figures=3)),
        ],
        [
            [
                name,
                each.description,
                choice_text(study, each.interval),
                each.unavailability,
                each.cost,
            ]
            for name, each in zip(names, listed, strict=True)
        ],
        note=f"{search} {count(found.tried, 'policy', 'policies')}"
        f"{' were tried' if found.exhaustive else ''}. The expert may have reasons that the study "
        "does not hold, such as spare parts: ask before changing the policy.",
        highlight=[int(found.beaten)],
    )
    bars = Bars(
        cost if by_cost else "Unavailability",
        names,
        [each.cost if by_cost else each.unavailability for each in listed],
        horizontal=True,
        colours=[GREY, *[BLUE] * len(found.alternatives)],
    )
    chart = Chart(
        "The expert’s policy and the best others",
        found.sentence,
        Axis(bars.name, percent=not by_cost, from_zero=True),
        Axis(""),
        [bars],
        height=90 + 40 * len(listed),
    )
    return [chart, table]
