"""The optional questions of a study, each described once.

A row here gives a field of the schema its place in an interview, its name in findings, and its
sentence in the review, the comparison of versions and the report. The options of release 1.0.0
are not here: stored agreements rest on the review items that they share.
"""

from dataclasses import dataclass
from typing import Literal

Form = Literal["flag", "pace", "length", "hours", "money", "interest", "unavailability", "failures"]


@dataclass(frozen=True)
class Option:
    """One field of `Study` or, if `per_state`, of `State`."""

    key: str
    form: Form
    """A pace is a multiple of the interval, and a length is in the clock's unit."""
    label: str
    sentence: str
    """Reads back a value off its default. It may use {value} and, per state, {state}."""
    example: str = ""
    per_state: bool = False


@dataclass(frozen=True)
class Question:
    """What is put to the expert, with the fields that hold the answer."""

    interview: Literal["maintenance", "parameters"]
    topic: str
    text: str
    hint: str
    options: tuple[Option, ...]
    is_folded: bool = True
    """False for one that changes the whole model, and so must not be overlooked."""


QUESTIONS = (
    Question(
        "maintenance",
        "hidden failures",
        "Can a failure go unnoticed?",
        "As with a relief valve, a trip or a standby pump. The time spent failed is downtime.",
        (
            Option(
                "hidden_failures",
                "flag",
                "A failure is found only by an inspection or a test",
                "A failure goes unnoticed until the next inspection or planned replacement. The "
                "time spent failed counts as downtime.",
            ),
        ),
        is_folded=False,
    ),
    Question(
        "maintenance",
        "an age limit",
        "Is it replaced at a set age, whatever its state?",
        "The age is its running time since it was new. A repair does not reset it.",
        (
            Option(
                "replace_at_age",
                "length",
                "Replaced at the age of",
                "A component is replaced once it has run for {value}, whatever its state. A "
                "repair does not reset its age.",
                "8 years",
            ),
        ),
    ),
    Question(
        "maintenance",
        "inspecting sooner or later",
        "Do you come back sooner once wear is seen?",
        "Compare the wait with the usual interval. Leave a state empty if it is the same.",
        (
            Option(
                "interval_factor",
                "pace",
                "Wait after finding",
                "After an inspection finds it {state}, the wait for the next is {value}.",
                "half as long",
                per_state=True,
            ),
        ),
    ),
    Question(
        "maintenance",
        "inspecting sooner or later",
        "Is a new one left longer before its first inspection?",
        "Left empty, it waits as long as one that is found in the first state.",
        (
            Option(
                "first_interval_factor",
                "pace",
                "Wait while new",
                "The wait for a new component’s first inspection is {value}.",
                "twice as long",
            ),
        ),
    ),
    Question(
        "parameters",
        "repairs by state",
        "Is a repair a bigger job in some states than in others?",
        "Cleaning is not an overhaul. Where a box is empty, the usual repair above counts.",
        (
            Option(
                "repair_duration",
                "hours",
                "Time to repair",
                "Repairing a component found {state} takes {value}.",
                "2 days",
                per_state=True,
            ),
            Option(
                "repair_cost",
                "money",
                "Cost to repair",
                "Repairing a component found {state} costs {value}.",
                per_state=True,
            ),
        ),
    ),
    Question(
        "parameters",
        "a limit",
        "Is there a limit that must be met, whatever it costs?",
        "Such as one set by law, a contract or a safety case. The advice is then the cheapest "
        "that meets it.",
        (
            Option(
                "max_unavailability",
                "unavailability",
                "Highest unavailability",
                "It may be out of service for at most {value}. The advice is the cheapest that "
                "meets this limit.",
                "3 days a year",
            ),
            Option(
                "max_failures_a_year",
                "failures",
                "Most failures",
                "On average, one unit may have at most {value}. The advice is the cheapest that "
                "meets this limit.",
                "once in 20 years",
            ),
        ),
    ),
    Question(
        "parameters",
        "discounting",
        "Does a cost count for less if it falls later?",
        "Use the rate with which your organisation compares investments, without inflation.",
        (
            Option(
                "discount_rate",
                "interest",
                "Discount rate",
                "Later costs are discounted at {value}.",
                "5",
            ),
        ),
    ),
    Question(
        "parameters",
        "retirement",
        "Does its service end with the mission?",
        "Otherwise the advice is for the long run, as the equipment goes on being used.",
        (
            Option(
                "retired_at_end",
                "flag",
                "The equipment is retired when the mission ends",
                "The equipment is retired when the mission ends, so the advice looks no further.",
            ),
        ),
    ),
)


def option_named(key: object) -> Question | None:
    """The question that asks for this field. None if the field is not an option."""
    return next((one for one in QUESTIONS if key in [each.key for each in one.options]), None)
