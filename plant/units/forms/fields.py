"""Fields that several of these forms have."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from ui.forms import NumberField
from wearwise.clock import Clock

EARLIEST = date(1800, 1, 1)


class PastDateField(forms.DateField):
    """Today or earlier. It takes no "01/02/2024", which can be read in two ways."""

    def __init__(self, **options: Any) -> None:
        super().__init__(
            input_formats=["%Y-%m-%d"],
            widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
            error_messages={"invalid": "Enter a date, as in 2024-01-31."},
            **options,
        )

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and value > timezone.localdate():
            raise forms.ValidationError("That date is still to come. Record what has happened.")
        if value and value < EARLIEST:
            raise forms.ValidationError("Give the year in full, as in 2024.")


def meter_field(clock: Clock, **options: Any) -> NumberField:
    label = "Running hours on the meter" if clock.kind == "time" else "Operations on the counter"
    return NumberField(label=label, unit=clock.unit, min_value=0, max_value=1e15, **options)


def group_field(groups: Sequence[str], present: str = "") -> forms.ChoiceField:
    choices = [("", "Not known"), *((name, name) for name in groups)]
    if present and present not in groups:
        choices.append((present, f"{present} (no longer in the study)"))
    return forms.ChoiceField(choices=choices, required=False)
