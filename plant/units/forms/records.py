"""Entering or correcting any one record."""

from typing import Any

from django import forms
from django.utils import timezone

from plant.units.findings import Findings
from plant.units.forms.dated import DatedForm
from plant.units.models import Event, Record, Unit
from plant.units.modes import Mode
from plant.units.storing import WHOLE_UNIT, Arrival


class RecordForm(DatedForm):
    """Any one event, new or corrected."""

    event = forms.ChoiceField(label="What happened", choices=Event.choices)

    def __init__(self, data: Any, unit: Unit, modes: list[Mode], own: Record | None = None) -> None:
        super().__init__(data, unit, modes, own)
        self.mode = next((mode for mode in modes if own and mode.key == own.mode_key), None)
        self.fields["date"].required = False
        self.initial.update({"date": timezone.localdate(), "event": Event.FAILURE.value})
        if own is None or own.event != Event.INSPECTION:  # which has a form of its own
            choices = [each for each in Event.choices if each[0] != Event.INSPECTION]
            self.fields["event"] = forms.ChoiceField(label="What happened", choices=choices)
        if unit.register.asset_id and not (own and own.event == Event.INSPECTION and self.mode):
            modes_named = [("", "The whole unit"), *((str(n), m.name) for n, m in enumerate(modes))]
            self.fields["mode"] = forms.ChoiceField(
                label="To which mode", choices=modes_named, required=False
            )
        if own:
            self._show(own)
        self.order_fields(
            ["event", "mode", "state", *(n for n in self.fields if "reading" in n), "date", "meter"]
        )

    def _show(self, own: Record) -> None:
        self.initial.update({"event": own.event, "date": own.date, "note": own.note})
        self.initial["meter"] = self._meter.reading_of(own)
        if not (mode := self.mode):
            return
        self.initial["mode"] = str(self.modes.index(mode))
        if own.event == Event.INSPECTION:
            findings = Findings(mode)
            states = [("", "Not chosen"), *((str(row.pk), row.name) for row in mode.states)]
            self.fields["state"] = forms.ChoiceField(
                label="State found", choices=states, required=False
            )
            self._add_readings(mode, "reading")
            if own.state is not None and (place := findings.state_of(own)) is not None:
                self.initial["state"] = str(mode.states[place].pk)
            name = findings.indicator(own.indicator_row, own.indicator)
            if name in mode.indicators:
                self.initial[f"reading-{list(mode.indicators).index(name)}"] = own.reading

    def clean(self) -> None:
        if self.errors:
            return
        if self.cleaned_data["date"] is None and self.cleaned_data["meter"] is None:
            raise forms.ValidationError("Give the date, the meter’s reading, or both.")
        if {"date", "meter"} & set(self.changed_data) or self.own is None:
            self._check_time()
        event, mode = self.cleaned_data["event"], self._chosen_mode()
        if self.unit.register.asset_id and event in WHOLE_UNIT:
            mode = None
        elif mode is None and event in (Event.REPAIR, Event.FAILURE):
            self.add_error("mode", "Say which mode it was.")
        record = self._record(event, mode)
        record.note = self.cleaned_data["note"]
        if self.own and self.own.date == record.date:
            record.seconds = self.own.seconds
        self.arrival = Arrival(self.unit.tag, record, mode)
        self._find(record, mode)

    def _chosen_mode(self) -> Mode | None:
        if "mode" not in self.fields:
            return self.mode or self.modes[0]
        return self.modes[int(self.cleaned_data["mode"])] if self.cleaned_data["mode"] else None

    def _find(self, record: Record, mode: Mode | None) -> None:
        if not (self.own and mode and mode.key == self.own.mode_key):
            return
        if not any(name.startswith(("state", "reading")) for name in self.changed_data):
            for name in ("states_id", "state", "indicator", "indicator_row", "reading"):
                setattr(record, name, getattr(self.own, name))
            self.arrival.mode = None  # so that the finding keeps its own list of states
            return
        chosen = self.cleaned_data.get("state")
        state = next((n for n, each in enumerate(mode.states) if str(each.pk) == chosen), None)
        self._set_finding(record, mode, state, "reading")
        if record.event == Event.INSPECTION and record.state is None and record.reading is None:
            self.add_error("state", "Choose what was found.")
