"""The advice in words."""

from collections.abc import Sequence

from wearwise.advice.results import Alternative, Outlook
from wearwise.clock import Clock
from wearwise.formatting import every, number
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective, Study

NOUNS: dict[Objective, str] = {"cost": "cost", "unavailability": "downtime"}
FAILURES_RISE = "Failures are expected to rise"
_MORE_FAILURES = 1.1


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
        if (saving := _saving(advised, baseline, objective)) > 0:
            sentence += f" Against {against}, that should lower it by {saving} %."
    elif (saving := _saving(advised, baseline, objective)) > 1:
        sentence = f"{instruction}. Against {against}, that should lower the {noun} by {saving} %."
    else:
        other = OTHER_OBJECTIVE[objective]
        sentence = f"{instruction}. Against {against}, the {noun} stays about the same"
        saving = _saving(advised, baseline, other)
        sentence += f", and the {NOUNS[other]} should fall by {saving} %." if saving > 0 else "."
    return " ".join(
        [sentence, *(_better_policy(study, objective, advised, each) for each in better)]
    )


def failures_caution(advised: Outlook, baseline: Outlook) -> list[str]:
    """A warning where the advice brings clearly more failures than what it replaces."""
    more, before = advised.failures_a_year.expected, baseline.failures_a_year.expected
    if more <= _MORE_FAILURES * before:
        return []
    return [
        f"{FAILURES_RISE}, from {number(before, 2)} to {number(more, 2)} a year. The "
        "advice weighs only their cost and downtime, not safety or the law."
    ]


def _better_policy(
    study: Study, objective: Objective, advised: Outlook, better: Alternative
) -> str:
    assert better.policy and better.outlook.interval
    change = "Acting on other states at an inspection"
    if set(better.policy.actions) == {"replace"}:
        how_often = every(better.outlook.interval, study.clock).partition(" (")[0]
        change = f"Replacing it {how_often}, whatever its state,"
    other = OTHER_OBJECTIVE[objective]
    price = -_saving(better.outlook, advised, other)
    return (
        f"{change} could lower the {NOUNS[objective]} by "
        f"{_saving(better.outlook, advised, objective)} %"
        + (f", for {price} % more {NOUNS[other]}" if price > 0 else "")
        + ": ask the expert whether that can be done."
    )


def _saving(outlook: Outlook, baseline: Outlook, objective: Objective) -> int:
    """In whole per cent."""
    base = baseline.burden(objective).expected
    return round(100 * (1 - outlook.burden(objective).expected / base)) if base else 0


def _instruction(interval: float | None, keeps_today: bool, clock: Clock) -> str:
    if interval is None:
        return "Run to failure"
    return f"{'Keep inspecting' if keeps_today else 'Inspect'} {every(interval, clock)}"
