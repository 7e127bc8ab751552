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
