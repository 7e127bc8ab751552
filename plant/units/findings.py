"""The state that a stored finding means today."""

from plant.units.models import Record, StateList
from plant.units.modes import Mode
from plant.units.states import places_of
from wearwise.formatting import quantity
from wearwise.study.indicators import state_of_reading


class Findings:
    """Turns one mode's findings into places among its present states."""

    def __init__(self, mode: Mode) -> None:
        self.mode = mode
        self.lists = StateList.objects.filter(study=mode.stored).in_bulk()
        self.places = {pk: places_of(each, mode.states) for pk, each in self.lists.items()}
        self._indicators = {row.pk: row.name for row in mode.rows.indicators}

    def indicator(self, indicator_id: int | None, name: str) -> str:
        """The present name of the indicator that was read."""
        return self._indicators.get(indicator_id or 0, name)

    def state(
        self,
        list_id: int | None,
        state: int | None,
        indicator_id: int | None,
        indicator: str,
        reading: float | None,
    ) -> int | None:
        """A chosen state counts before a reading. A reading follows the limits as they are now."""
        if list_id is not None and state is not None:
            places = self.places[list_id]
            return None if places is None else places[state]
        if reading is None or self.mode.study is None:
            return None
        return state_of_reading(self.mode.study, self.indicator(indicator_id, indicator), reading)

    def waits(self, list_id: int | None) -> bool:
        """Whether findings from this list wait for an analyst to match its states."""
        return list_id is not None and self.places[list_id] is None

    def state_of(self, record: Record) -> int | None:
        found = record.indicator_row, record.indicator, record.reading
        return self.state(record.states_id, record.state, *found)

    def state_given(self, new: Record) -> int | None:
        """Of a record that is not yet stored, whose chosen state is one of today's."""
        return self.state_of(new) if new.state is None else new.state

    def describe(self, record: Record) -> str:
        """The finding in words, with what was first said of it if that has another name now."""
        place = self.state_of(record)
        now = "" if place is None else self.mode.states[place].name
        parts = [now] if now else []
        if record.states_id is not None and record.state is not None:
            said = self.lists[record.states_id].names[record.state]
            if said != now:
                parts.append(f"recorded as “{said}”" if now else f"“{said}”, not a state now")
        if record.reading is not None:
            name = self.indicator(record.indicator_row, record.indicator)
            unit = self.mode.indicators.get(name, "")
            parts.append(f"{name or 'reading'} {quantity(record.reading, unit, 12)}")
            parts += [] if now else ["within no state’s limits"]
        return ", ".join(parts)
