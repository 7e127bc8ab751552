"""Charts of one policy over the mission."""

from itertools import pairwise

import numpy as np

from wearwise.documents import (
    GREY,
    INK,
    Area,
    Axis,
    Bars,
    Cell,
    Chart,
    Column,
    Line,
    Marker,
    Points,
    Table,
    Window,
)
from wearwise.formatting import calendar_time, count, listing, money, number, percent, with_unit
from wearwise.montecarlo.results import HIDDEN_CAUSE, Detail, Life
from wearwise.report.scale import Scale
from wearwise.report.terms import CAUSE_COLOURS, CAUSE_NAMES, mission_text
from wearwise.study.schema import Study

# A sample life is shown up to this many outages, beyond which they merge into a smear.
MOST_EVENTS = 80


def _time_axis(study: Study, end: float) -> Axis:
    scale = Scale.suiting(end, study.clock)
    label = f"Time into the mission ({scale.unit.name})"
    return Axis(
        label if study.clock.kind == "time" else "Operations so far", range=(0, scale.at(end))
    )


def _bin_times(study: Study, detail: Detail) -> list[float]:
    return Scale.suiting(study.mission, study.clock).along(_middles(detail.bin_edges))


def _middles(edges: tuple[float, ...]) -> list[float]:
    return [(low + high) / 2 for low, high in pairwise(edges)]


def unavailability_over_time(study: Study, detail: Detail) -> Chart:
    step = calendar_time(detail.bin_edges[1] - detail.bin_edges[0], study.clock)
    sentence = f"The chance of finding the component out of service, in steps of {step}."
    if detail.interval is not None:
        sentence += " Sharp peaks are inspections that fall at the same time in most histories."
    average = float(np.mean(detail.unavailability))
    return Chart(
        "Unavailability over time",
        f"{sentence} The dashed line is the average, {percent(average)}.",
        _time_axis(study, study.mission),
        Axis("Unavailability", percent=True, from_zero=True),
        [
            Line("Unavailability", _bin_times(study, detail), detail.unavailability, colour=0),
            Marker("", y=average),
        ],
        height=320,
    )


def state_probabilities(study: Study, detail: Detail) -> Chart:
    times = _bin_times(study, detail)
    areas = [
        Area(state.name, times, chances, colour=position)
        for position, (state, chances) in enumerate(
            zip(study.states, detail.state_probabilities, strict=True)
        )
    ]
    commonest = max(areas, key=lambda area: sum(area.y))
    return Chart(
        "The chance of each degradation state",
        f"The thicker a layer, the likelier that state. Overall the component spends "
        f"{percent(float(np.mean(commonest.y)), 2)} of its time in “{commonest.name}”.",
        _time_axis(study, study.mission),
        Axis("Chance", percent=True, range=(0, 1)),
        [*areas, Area("Out of service", times, detail.unavailability, colour=GREY)],
        height=320,
    )


def cost_spread(study: Study, detail: Detail) -> Chart:
    low, median, high = (detail.cost_percentiles[share] for share in (5, 50, 95))
    between = f"between {number(low)} and {money(high, study.currency)}"
    if number(low) == number(high):
        between = money(median, study.currency)
    return Chart(
        "The spread of the total cost",
        f"Chance plays a part: nine components in ten cost {between} over {mission_text(study)}.",
        Axis(with_unit("Cost over the mission", study.currency)),
        Axis("Share of histories", percent=True, range=(0, 1.2 * max(detail.cost_shares))),
        [
            Bars(
                "Share of histories",
                _middles(detail.cost_edges),
                detail.cost_shares,
                width=0.9 * (detail.cost_edges[1] - detail.cost_edges[0]),
            ),
            Marker(f"Median: {money(median, study.currency)}", x=median),
        ],
        height=320,
    )


def sample_life(study: Study, detail: Detail) -> Chart:
    """The effective age in the first history simulated, so that none is picked for its looks."""
    life = detail.lives[0]
    events = life.events[:MOST_EVENTS]
    end = life.times[-1] if events == life.events else life.events[MOST_EVENTS].time
    shown = int(np.searchsorted(life.times, end)) + 1
    scale = Scale.suiting(end, study.clock)
    times, ages = scale.along(life.times[:shown]), scale.along(life.ages[:shown])
    thresholds = scale.along(detail.thresholds)
    top = max(1.25 * max(thresholds, default=0), 1.08 * max(ages)) or 1
    edges = [0, *thresholds, top]
    states = [
        Window(state.name, low, high, colour=position, horizontal=True)
        for position, (state, low, high) in enumerate(
            zip(study.states, edges, edges[1:], strict=False)
        )
    ]
    outages = [
        Points(
            name,
            scale.along(at),
            scale.along(_age_before(life, time) for time in at),
            CAUSE_COLOURS[cause],
        )
        for cause, name in CAUSE_NAMES.items()
        if (at := _marked_times(life, cause, end))
    ]
    kinds = [event.kind for event in events]
    nouns = {
        "inspection": "inspection",
        "repair": "repair",
        "preventive_replacement": "preventive replacement",
        HIDDEN_CAUSE if study.hidden_failures else "corrective_replacement": "failure",
    }
    tally = listing(count(kinds.count(key), noun) for key, noun in nouns.items() if key in kinds)
    unit = study.clock.unit
    rows: list[list[Cell]] = [
        [event.time, CAUSE_NAMES[event.kind], study.states[event.state].name] for event in events
    ]
    return Chart(
        "A sample life",
        "Effective age is the wear that has built up: it climbs faster in harsh conditions, and "
        f"falls with a good repair or a replacement. This history has {tally or 'no outage'} in "
        f"{calendar_time(end, study.clock)}.",
        _time_axis(study, end),
        Axis(f"Effective age ({scale.unit.name})", range=(0, top)),
        [*states, Line("Effective age", times, ages, colour=INK, legend=False), *outages],
        Table("A sample life", [Column(f"Time ({unit})", _whole), "Event", "State"], rows),
    )


def _whole(time: float) -> str:
    return number(time, 5)


def _marked_times(life: Life, cause: str, end: float) -> list[float]:
    """An inspection that leads to an action is marked as that action alone."""
    actions = ("repair", "preventive_replacement")
    followers = [*(event.kind for event in life.events[1:]), ""]
    return [
        event.time
        for event, follower in zip(life.events, followers, strict=False)
        if event.kind == cause and event.time < end
        if not (cause == "inspection" and follower in actions)
    ]


def _age_before(life: Life, time: float) -> float:
    return life.ages[min(int(np.searchsorted(life.times, time)), len(life.ages) - 1)]
