"""The state that a stored finding means today."""

from plant.units.models import StateList
from plant.units.modes import Mode
from plant.units.states import places_of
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
