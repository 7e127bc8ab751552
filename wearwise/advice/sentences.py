"""The advice in words."""

from collections.abc import Sequence

from wearwise.advice.results import Alternative, Outlook
from wearwise.clock import Clock
from wearwise.formatting import every
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective, Study

NOUNS: dict[Objective, str] = {"cost": "cost", "unavailability": "downtime"}


def headline_of(interval: float | None, keeps_today: bool, clock: Clock) -> str:
    """The instruction alone, such as "Inspect every 2 years"."""
    return _instruction(interval, keeps_today, clock).partition(" (")[0]


def sentence_of(
    study: Study,
    objective: Objective,
    advised: Outlook,
    baseline: Outlook,
    keeps_today: bool,
    better: Sequence[Alternative],
) -> str:
    """The instruction with its reason.

    `baseline` is today's interval or, with none known, running to failure.
    """
    instruction, noun = _instruction(advised.interval, keeps_today, study.clock), NOUNS[objective]
    against = "today’s interval" if baseline.interval else "running to failure"
    if keeps_today:
        sentence = (
            f"{instruction}: no other interval lowers the {noun} enough to be worth a change."
        )
    elif advised.interval is None:
        sentence = f"{instruction}: no inspection interval clearly lowers the {noun}."
    elif (saving := _saving(advised, baseline, objective)) > 1:
        sentence = f"{instruction}. Against {against}, that should lower the {noun} by {saving} %."
    else:
        other = OTHER_OBJECTIVE[objective]
        sentence = f"{instruction}. Against {against}, the {noun} stays about the same"
        saving = _saving(advised, baseline, other)
        sentence += f", and the {NOUNS[other]} should fall by {saving} %." if saving > 0 else "."
    if better:
        saving = _saving(better[0].outlook, advised, objective)
        sentence += (
            f" Another policy could lower the {noun} by {saving} %, so ask the expert about it."
        )
    return sentence


def _saving(outlook: Outlook, baseline: Outlook, objective: Objective) -> int:
    """In whole per cent."""
    base = baseline.burden(objective).expected
    return round(100 * (1 - outlook.burden(objective).expected / base)) if base else 0


def _instruction(interval: float | None, keeps_today: bool, clock: Clock) -> str:
    if interval is None:
        return "Run to failure"
    return f"{'Keep inspecting' if keeps_today else 'Inspect'} {every(interval, clock)}"
