"""The scalar options of a study, each described once.

A row here gives a field of the schema its question in an interview, its name in findings, and its
sentence in the review, the comparison of versions and the report. The options of release 1.0.0
are not here: stored agreements rest on the review items that they share.
"""

from dataclasses import dataclass
from typing import Literal

Form = Literal["flag", "number", "whole", "share", "money", "length"]


@dataclass(frozen=True)
class Option:
    key: str
    """The field's name in `Study`, or in `State` if `per_state`."""
    interview: Literal["maintenance", "parameters"]
    form: Form
    """A share is typed in per cent, and a length is in the clock's unit."""
    label: str
    hint: str
    sentence: str
    """Reads back a value off its default. It may use {value} and, per state, {state}."""
    per_state: bool = False


OPTIONS = (
    Option(
        "interval_factor",
        "maintenance",
        "number",
        "Wait after this state is seen",
        "As a multiple of the interval: 0.5 is to come back in half the time.",
        "After an inspection finds {state}, the next comes after {value} times the interval.",
        per_state=True,
    ),
    Option(
        "first_interval_factor",
        "maintenance",
        "number",
        "Wait before a new component’s first inspection",
        "As a multiple of the interval: 2 is to leave it twice as long.",
        "A new component is first inspected after {value} times the interval.",
    ),
    Option(
        "replace_at_age",
        "maintenance",
        "length",
        "Replace at this age, whatever its state",
        "Running time since it was new. A repair does not reset it.",
        "A component is replaced once it has run for {value}, whatever its state.",
    ),
    Option(
        "hidden_failures",
        "maintenance",
        "flag",
        "A failure goes unnoticed until the next inspection",
        "As with a relief valve, a trip or a standby pump.",
        "A failure goes unnoticed until the next inspection, and the time until then is downtime.",
    ),
    Option(
        "repair_duration",
        "parameters",
        "number",
        "Hours that a repair takes in this state",
        "Where it differs from the usual repair.",
        "In {state}, a repair takes {value} working hours.",
        per_state=True,
    ),
    Option(
        "repair_cost",
        "parameters",
        "money",
        "Cost of a repair in this state",
        "Where it differs from the usual repair.",
        "In {state}, a repair costs {value}.",
        per_state=True,
    ),
    Option(
        "discount_rate",
        "parameters",
        "share",
        "Discount rate a year",
        "How much less a cost counts for each year that it lies ahead.",
        "Future costs are discounted at {value} a year.",
    ),
    Option(
        "max_unavailability",
        "parameters",
        "share",
        "Highest unavailability allowed",
        "The advice is then the cheapest that meets it.",
        "The unavailability must be at most {value}, and the advice is the cheapest that meets it.",
    ),
    Option(
        "max_failures_a_year",
        "parameters",
        "number",
        "Most failures a year allowed",
        "0.1 is one failure in ten years. The advice is then the cheapest that meets it.",
        "Failures must average at most {value} a year. The advice is the cheapest that meets this.",
    ),
    Option(
        "retired_at_end",
        "parameters",
        "flag",
        "The equipment is retired when the mission ends",
        "Otherwise the advice is for the long run, as the equipment goes on being used.",
        "The equipment is retired when the mission ends, so the advice looks no further.",
    ),
)


def option_named(key: object) -> Option | None:
    return next((option for option in OPTIONS if option.key == key), None)
