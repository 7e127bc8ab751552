"""Entering an inspection, and entering or correcting any one record."""

from typing import Any, NamedTuple

from django import forms
from django.utils import timezone

from plant.units.findings import Findings
from plant.units.forms.fields import PastDateField, meter_field
from plant.units.meters import Meter
from plant.units.models import Event, Record, Unit
from plant.units.modes import Mode
from plant.units.storing import WHOLE_UNIT, Arrival, set_reading
from ui.forms import NumberField
from wearwise.formatting import quantity
from wearwise.study.indicators import state_of_reading

FAILED = "failed"
_DONE = [("", "Nothing"), (Event.REPAIR.value, "Repaired"), (Event.REPLACEMENT.value, "Replaced")]


class _DatedForm(forms.Form):
    date = PastDateField()
    note = forms.CharField(required=False, max_length=500)

    def __init__(self, data: Any, unit: Unit, modes: list[Mode], own: Record | None = None) -> None:
        super().__init__(data)
        self.unit, self.modes = unit, modes
        self._meter = Meter(unit, modes[0].clock, but=own)
        self.fields["meter"] = meter_field(
            modes[0].clock, required=False, help_text=self._meter.hint
        )

    @property
    def meter_in_use(self) -> bool:
        return self._meter.is_used

    def _check_time(self) -> None:
        if not {"date", "meter"} & self.errors.keys() and (
            doubt := self._meter.doubt(self.cleaned_data["date"], self.cleaned_data["meter"])
        ):
            self.add_error("meter", doubt)

    def _add_readings(self, mode: Mode, prefix: str) -> None:
        for number, (name, unit) in enumerate(mode.indicators.items()):
            self.fields[f"{prefix}-{number}"] = NumberField(label=name, unit=unit, required=False)

    def _set_finding(self, record: Record, mode: Mode, state: int | None, prefix: str) -> None:
        """Of several readings the worst is kept, and the others go into the note."""
        read = []
        for number, name in enumerate(mode.indicators):
            if (value := self.cleaned_data.get(f"{prefix}-{number}")) is not None:
                assert mode.study is not None
                read.append((state_of_reading(mode.study, name, value), name, value, number))
        record.state = state
        if not read:
            return
        meant, name, value, number = max(read, key=lambda each: -1 if each[0] is None else each[0])
        if meant is None and state is None:
            self.add_error(
                f"{prefix}-{number}",
                "That is within no state’s limits. Check it, or choose the state too.",
            )
        elif meant is not None and state not in (None, meant):
            self.add_error(
                f"{prefix}-{number}",
                f"This reading means “{mode.states[meant].name}”, but another state is chosen. "
                "Correct one, or leave the reading out.",
            )
        set_reading(record, mode, name, value)
        record.state = None if meant is not None else state
        others = [f"{n} {quantity(v, mode.indicators[n], 12)}" for _, n, v, _ in read if n != name]
        record.note = "; ".join(filter(None, [record.note, *others]))

    def _record(self, event: str, mode: Mode | None) -> Record:
        study_id, part = mode.key if mode else (None, "")
        return Record(
            unit=self.unit,
            study_id=study_id,
            part=part,
            event=event,
            date=self.cleaned_data.get("date"),
            meter=self.cleaned_data.get("meter"),
            in_operations=self.modes[0].clock.kind == "operations",
        )


class Section(NamedTuple):
    """One mode's part of the inspection form."""

    mode: Mode
    state: forms.BoundField
    choices: list[tuple[Any, str]]
    """Each radio button, with the symptoms that the expert described."""
    readings: list[forms.BoundField]
    done: forms.BoundField


class InspectionForm(_DatedForm):
    """What one visit found in each mode, and what was done about it."""

    def __init__(self, data: Any, unit: Unit, modes: list[Mode]) -> None:
        super().__init__(data, unit, modes)
        self.initial["date"] = timezone.localdate()
        self.arrivals: list[Arrival] = []
        for number, mode in enumerate(modes):
            # By id, so that a page left open while the states change cannot mean another state.
            choices = [(str(state.pk), state.name) for state in mode.states]
            choices += [(FAILED, "Failed")] if mode.study and mode.study.hidden_failures else []
            if len(modes) > 1 or mode.indicators:
                choices.append(("", "Not inspected" if not mode.indicators else "None of these"))
            self.fields[f"state-{number}"] = forms.ChoiceField(
                label="What did you find?",
                choices=choices,
                required=False,
                widget=forms.RadioSelect,
                error_messages={"invalid_choice": "The study’s states have changed. Choose again."},
            )
            self._add_readings(mode, f"reading-{number}")
            self.fields[f"done-{number}"] = forms.ChoiceField(
                label="What was done?",
                choices=_DONE,
                required=False,
                widget=forms.RadioSelect,
                initial="",
            )

    def sections(self) -> list[Section]:
        sections = []
        for number, mode in enumerate(self.modes):
            symptoms = {str(state.pk): state.answers.get("symptoms", "") for state in mode.states}
            symptoms[FAILED] = "It did not work when tested, and was replaced."
            symptoms[""] = "Go by the reading, or leave this out." if mode.indicators else ""
            state = self[f"state-{number}"]
            choices = [(each, symptoms[each.data["value"]]) for each in state.subwidgets]
            readings = [self[f"reading-{number}-{n}"] for n in range(len(mode.indicators))]
            sections.append(Section(mode, state, choices, readings, self[f"done-{number}"]))
        return sections

    def clean(self) -> None:
        self._check_time()
        for number, mode in enumerate(self.modes):
            records = self._records_of(number, mode)
            self.arrivals += [Arrival(self.unit.tag, record, mode) for record in records]
        if not (self.arrivals or self.errors):
            self.add_error("state-0", "Choose what you found.")

    def _records_of(self, number: int, mode: Mode) -> list[Record]:
        chosen, done = (self.cleaned_data.get(f"{key}-{number}") for key in ("state", "done"))
        found = self._record(Event.FAILURE if chosen == FAILED else Event.INSPECTION, mode)
        found.note = self.cleaned_data.get("note", "")
        if chosen == FAILED:
            return [found]
        state = next((n for n, each in enumerate(mode.states) if str(each.pk) == chosen), None)
        self._set_finding(found, mode, state, f"reading-{number}")
        if found.state is None and found.reading is None:
            if done:
                self.add_error(f"state-{number}", "Choose what you found before the work was done.")
            return []
        return [found, self._record(done, mode)] if done else [found]


class RecordForm(_DatedForm):
    """Any one event, new or corrected."""

    event = forms.ChoiceField(label="What happened", choices=Event.choices)

    def __init__(self, data: Any, unit: Unit, modes: list[Mode], own: Record | None = None) -> None:
        super().__init__(data, unit, modes, own)
        self.own = own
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
        elif mode is None and event not in (*WHOLE_UNIT, Event.REPLACEMENT):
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
