"""What the forms for records share: the time, the note, and a finding's readings."""

import datetime
from typing import Any

from django import forms
from django.db.models import Min, Q

from plant.units.forms.fields import PastDateField, meter_field
from plant.units.meters import Meter
from plant.units.models import Event, Record, Unit
from plant.units.modes import Mode
from plant.units.storing import set_reading
from ui.forms import NumberField
from wearwise.formatting import quantity
from wearwise.study.indicators import state_of_reading
from wearwise.workplan.wording import day_text

_FAR_BACK = 366
"""Days before a unit's first record. A date further back is more often a slip than history."""


class DatedForm(forms.Form):
    date = PastDateField()
    note = forms.CharField(required=False, max_length=500)
    confirmation: forms.BoundField | None = None
    """A box to tick, once the date has been doubted."""

    def __init__(self, data: Any, unit: Unit, modes: list[Mode], own: Record | None = None) -> None:
        super().__init__(data)
        self.unit, self.modes, self.own = unit, modes, own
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
        if (day := self.cleaned_data.get("date")) and (doubt := self._too_early(day)):
            # It names the date, so that the tick does not pass for another one.
            name = f"sure-{day}"
            self.fields[name] = forms.BooleanField(
                label=f"{day_text(day)} is right", required=False
            )
            self.confirmation = self[name]
            if not self.data.get(name):
                self.add_error("date", f"{doubt} Correct the date, or confirm it below.")

    def _too_early(self, day: datetime.date) -> str:
        others = self.unit.records.filter(withdrawn=False).exclude(
            pk=self.own.pk if self.own else 0
        )
        known = others.aggregate(
            first=Min("date"), new=Min("date", filter=Q(event=Event.INSTALLED))
        )
        if known["new"] and day < known["new"] == known["first"]:
            return f"That is before the unit was installed, on {day_text(known['new'])}."
        installing = self.data.get("event") == Event.INSTALLED
        if known["first"] and (known["first"] - day).days > _FAR_BACK and not installing:
            return f"That is long before the unit’s first record, of {day_text(known['first'])}."
        return ""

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
