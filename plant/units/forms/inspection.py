"""Entering an inspection."""

from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.utils import timezone

from plant.units.findings import Findings
from plant.units.forms.dated import DatedForm
from plant.units.histories import histories_of
from plant.units.models import Event, Record, Unit
from plant.units.modes import Mode
from plant.units.storing import Arrival
from wearwise.workplan.regime import UnitFacts
from wearwise.workplan.schedule import past_of

FAILED = "failed"
_NOT_CHOSEN = {False: "Not inspected", True: "Not inspected, or go by the reading"}
_BETWEEN = {
    Event.REPAIR.value: "It was repaired in between",
    Event.REPLACEMENT.value: "It was replaced in between",
    "neither": "Neither, or I do not know",
}
_DONE = [("", "Nothing"), (Event.REPAIR.value, "Repaired"), (Event.REPLACEMENT.value, "Replaced")]


class Section(NamedTuple):
    """One mode's part of the inspection form."""

    mode: Mode
    state: forms.BoundField
    choices: list[tuple[Any, str]]
    """Each radio button, with the symptoms that the expert described."""
    readings: list[forms.BoundField]
    done: forms.BoundField
    between: forms.BoundField | None
    """Asked only where the finding is better than the last one."""


class InspectionForm(DatedForm):
    """What one visit found in each mode, and what was done about it."""

    def __init__(self, data: Any, unit: Unit, modes: list[Mode]) -> None:
        super().__init__(data, unit, modes)
        self.initial["date"] = timezone.localdate()
        self.arrivals: list[Arrival] = []
        for number, mode in enumerate(modes):
            # By id, so that a page left open while the states change cannot mean another state.
            choices = [(str(state.pk), state.name) for state in mode.states]
            choices += [(FAILED, "Failed")] if mode.study and mode.study.hidden_failures else []
            if len(modes) > 1 or (mode.indicators and self.is_bound):
                choices.append(
                    (
                        "",
                        "Go by the reading"
                        if len(modes) == 1
                        else _NOT_CHOSEN[bool(mode.indicators)],
                    )
                )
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
            symptoms = {str(state.pk): mode.signs_of(state) for state in mode.states}
            symptoms[FAILED] = "It did not work when tested, and was replaced."
            symptoms[""] = ""
            state = self[f"state-{number}"]
            choices = [(each, symptoms[each.data["value"]]) for each in state.subwidgets]
            readings = [self[f"reading-{number}-{n}"] for n in range(len(mode.indicators))]
            between = self[name] if (name := f"between-{number}") in self.fields else None
            sections.append(
                Section(mode, state, choices, readings, self[f"done-{number}"], between)
            )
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
        return [*self._between(number, found), found, *([self._record(done, mode)] if done else [])]

    def _between(self, number: int, found: Record) -> list[Record]:
        """Wear does not heal. Asks what happened, and gives the record of that, if anything did."""
        mode, name = self.modes[number], f"between-{number}"
        records = self._facts.records_for(number)
        past, state = past_of(records), Findings(mode).state_given(found)
        if state is None or past.found is None or past.attended or state >= past.found:
            return []
        rows = [r.row for r in records if r.time == past.inspected and r.event == "inspection"]
        last = Record.objects.get(pk=rows[-1])
        if not found.date or (last.date and found.date <= last.date):
            return []
        self.fields[name] = forms.ChoiceField(
            label=f"Last time it was “{mode.states[past.found].name}”. Why is it better now?",
            choices=list(_BETWEEN.items()),
            required=False,
            widget=forms.RadioSelect,
        )
        if (answer := self.data.get(name)) not in _BETWEEN:
            self.add_error(name, "Choose one, or correct the state above.")
        if answer not in Event.values:
            return []
        work = self._record(answer, mode)
        work.date, work.seconds, work.meter = last.date, last.seconds, last.meter
        work.in_operations, work.note = last.in_operations, "Put just after the inspection before"
        return [work]

    @cached_property
    def _facts(self) -> UnitFacts:
        return histories_of(self.unit.register, self.modes, self.unit).facts[0]
