"""Adding and changing units, and dating their meters."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django import forms

from plant.units.changes import checked_tag
from plant.units.forms.fields import PastDateField, group_field
from plant.units.models import TAG_LENGTH, Event, Unit, key_of
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import clock_time
from wearwise.numbers import parse_number
from wearwise.text import quoted


class AddUnitsForm(forms.Form):
    tags = forms.CharField(
        help_text="One on each line. You can also paste columns of tags, dates and groups from a "
        "spreadsheet.",
        widget=forms.Textarea({"rows": 4, "spellcheck": "false", "autofocus": True}),
    )
    installed = PastDateField(
        label="Installed on",
        required=False,
        help_text="When the present component was fitted new. Leave it empty if nobody knows.",
    )
    inspected = PastDateField(
        label="Last inspected on",
        required=False,
        help_text="The next inspection is counted from this. If you know what was found, record "
        "the inspection afterwards instead.",
    )

    def __init__(self, data: Any, groups: Sequence[str], known: Mapping[str, Unit]) -> None:
        super().__init__(data)
        self.known = known
        if groups:
            self.fields["group"] = group_field(groups)

    def days(self) -> dict[Event, date]:
        given = {Event.INSTALLED: "installed", Event.INSPECTION: "inspected"}
        return {event: day for event, name in given.items() if (day := self.cleaned_data.get(name))}

    def clean(self) -> None:
        if (days := list(self.days().values())) != sorted(days):
            self.add_error("inspected", "That is before the installation.")

    def clean_tags(self) -> list[str]:
        tags: dict[str, str] = {}
        for number, line in enumerate(self.cleaned_data["tags"].splitlines(), 1):
            try:
                tags |= self._one(line, tags)
            except InputError as error:
                raise forms.ValidationError(f"Line {number}: {error}") from None
        return list(tags.values())

    def _one(self, line: str, before: Mapping[str, str]) -> dict[str, str]:
        tag, key = checked_tag(line), key_of(line)
        if "," in tag or ";" in tag:
            raise InputError(f"{quoted(tag)} looks like more than one tag. Give each its own line.")
        if key in before:
            raise InputError(f"{quoted(tag)} is in the list twice.")
        if key in self.known:
            raise InputError(f"{quoted(tag)} is there already, as {quoted(self.known[key].tag)}.")
        return {key: tag} if tag else {}


class UnitForm(forms.Form):
    tag = forms.CharField(max_length=TAG_LENGTH)
    group = forms.ChoiceField()
    retired = forms.BooleanField(
        label="Out of service",
        required=False,
        help_text="It is left out of the plan. Its records still count.",
    )

    def __init__(self, data: Any, unit: Unit, groups: Sequence[str]) -> None:
        super().__init__(
            data, initial={"tag": unit.tag, "group": unit.group, "retired": unit.retired}
        )
        if groups or unit.group:
            self.fields["group"] = group_field(groups, unit.group)
        else:
            del self.fields["group"]


class MetersForm(forms.Form):
    """Says what the units' meters read on one date."""

    date = PastDateField(label="On which date were the meters read?")
    readings = forms.CharField(
        label="What they read",
        help_text="A tag, a colon and its reading on each line. A unit without a reading is "
        "left as it is.",
        widget=forms.Textarea({"rows": 10, "spellcheck": "false"}),
    )

    def __init__(self, data: Any, last: Mapping[str, float], clock: Clock, lines: str) -> None:
        """`last` has the highest reading of each unit that has no dates, by its key."""
        super().__init__(data, initial={"readings": lines})
        self.last, self.clock = last, clock

    def clean_readings(self) -> dict[str, float]:
        readings: dict[str, float] = {}
        for number, line in enumerate(self.cleaned_data["readings"].splitlines(), 1):
            try:
                readings |= self._one(line, readings)
            except InputError as error:
                raise forms.ValidationError(f"Line {number}: {error}") from None
        if not readings:
            raise forms.ValidationError("Give the reading of at least one unit.")
        return readings

    def _one(self, line: str, before: Mapping[str, float]) -> dict[str, float]:
        if not line.strip() or key_of(line) in self.last:
            return {}
        tag, mark, text = line.rpartition("\t" if "\t" in line else ":")
        if not mark:
            raise InputError(f"{quoted(line)} has no colon between the tag and the reading.")
        if (key := key_of(tag)) not in self.last:
            raise InputError(f"{quoted(tag)} is not among the units that need a date.")
        if not text.strip():
            return {}
        if key in before:
            raise InputError(f"{quoted(tag)} is in the list twice.")
        reading = parse_number(text.strip(), unit=self.clock.unit)
        if reading < self.last[key] * (1 - 1e-9):
            raise InputError(
                f"{quoted(tag)} has a record at {clock_time(self.last[key], self.clock, 12)} "
                "already. Give a reading taken at or after that."
            )
        return {key: max(reading, self.last[key])}
