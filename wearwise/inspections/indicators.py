"""Which of the study's indicators a reading is of, and the reading in that indicator's unit."""

import re
from collections.abc import Mapping
from functools import cache

from wearwise.errors import InputError
from wearwise.formatting import exact, significant
from wearwise.inspections.answers import LEAVE_OUT
from wearwise.inspections.columns import vocabulary
from wearwise.inspections.measures import conversion, is_measure
from wearwise.inspections.words import UnknownWords, key_of
from wearwise.study.indicators import indicators_with_limits
from wearwise.study.schema import Study
from wearwise.tables import Question, Table
from wearwise.tables.headings import spellings, words_of
from wearwise.tables.table import name_values
from wearwise.tables.units import is_unit, split_unit
from wearwise.text import quoted

# Words of a heading that do not name what was measured.
_GENERAL = vocabulary(
    "reading value measurement measured measurementvalue result finding observation condition "
    "indicator level overall min minimum max maximum mean average avg rms peak current latest "
    "at in as found Messwert"
)


class Indicators:
    """The study's indicators, as one table names them."""

    def __init__(self, table: Table, study: Study, chosen: str | None, given: Mapping[str, str]):
        """`chosen` is the indicator that the user named, and `given` the user's words."""
        self._table, self._chosen, self._given = table, chosen, given
        self._units = {indicator.name: indicator.unit for indicator in study.indicators}
        self.limited = indicators_with_limits(study)

    def headed(self, heading: str) -> str:
        """The indicator that a heading or a meter's name stands for, or an empty text."""
        spelt = {*spellings(heading), spellings(_without_unit(heading)[0])[0]}
        return next((name for name in self._units if spellings(name)[1] in spelt), "")

    def describe(self, reading: float, name: str) -> str:
        return f"{exact(reading)} {self._units.get(name, '')}".rstrip()

    def read(
        self, column: int, readings: Mapping[int, float], title: str
    ) -> dict[int, tuple[str, float]]:
        """By row, the indicator and the reading in its unit. The name may be `LEAVE_OUT`.

        `title` is the part of the column's heading that says what was measured.
        """
        table = self._table
        named, units = table.texts("indicator"), table.texts("measure")
        meters = self._meters(list(dict.fromkeys(named[row] for row in readings if named[row])))
        if not all(named[row] for row in readings):
            meters[""] = self._of_column(column, title)
        # A heading that is a time has that time's unit.
        own = table.unit(column) if title == table.heading(column) else ""
        own = own or _without_unit(title)[1]
        scale = cache(lambda name, unit: self._scale(column, name, unit))
        read = {}
        for row, reading in readings.items():
            name = meters[named[row]]
            size, offset = scale(name, units[row] or own)
            same = (size, offset) == (1, 0)
            read[row] = name, reading if same else significant(reading * size + offset, 10)
        return read

    def _scale(self, column: int, name: str, unit: str) -> tuple[float, float]:
        wanted, place = self._units.get(name, ""), self._table.name_column(column)
        if not (unit and wanted) or set(words_of(unit) or [unit]) <= _GENERAL - {"in"}:
            return 1, 0
        scale = conversion(unit, wanted) or conversion(_bare(unit), _bare(wanted))
        if scale and scale != (1, 0):
            self._note(f"Readings in {unit} were converted to {wanted}, as {quoted(name)} has it.")
        elif not scale and (is_unit(unit) or is_measure(unit)):
            raise InputError(
                f"The readings in {place} are in {unit}, but the limits of {quoted(name)} are in "
                f"{wanted}. Convert them."
            )
        elif not scale and not self._chosen:
            raise self._ask(
                f"{place} says {quoted(unit)}. Does it hold {quoted(name)}, in {wanted}?"
            )
        return scale or (1, 0)

    def _meters(self, names: list[str]) -> dict[str, str]:
        known = {}
        for name in names:
            given = self._given.get(key_of(name), name)
            known[name] = LEAVE_OUT if given == LEAVE_OUT else self.headed(given)
        if unknown := [name for name in names if not known[name]]:
            raise UnknownWords(
                f"The study has no indicator called {name_values(unknown)}, in "
                f"{self._table.name_column(self._table.mapping['indicator'])}. Say which it is, "
                "or that its rows can be ignored.",
                unknown,
                [*self._units, LEAVE_OUT],
            )
        return known

    def _of_column(self, column: int, title: str) -> str:
        """Empty where the study has no limits, or the readings only stand beside the states."""
        if headed := self.headed(title):
            return headed
        if self._chosen:
            if chosen := self.headed(self._chosen):
                return chosen
            raise InputError(f"The study has no indicator {quoted(self._chosen)}.")
        words = set(words_of(_without_unit(title)[0])) - _GENERAL
        fitting = [name for name in self.limited if words <= set(words_of(name))]
        beside_states = self._table.mapping.get("finding", column) != column
        if len(fitting) == 1:
            self._note(f"The readings were taken as those of {quoted(fitting[0])}.")
            return fitting[0]
        if not self.limited or (beside_states and any(self._table.cells("finding"))):
            return ""
        place, names = self._table.name_column(column), name_values(self.limited)
        if self.limited[1:]:
            raise self._ask(f"{place} holds readings. Which indicator are they of: {names}?")
        raise self._ask(f"{place} is not named after {names}. Does it hold that indicator?")

    def _ask(self, question: str) -> Question:
        flags = "--indicator NAME, or --ignore COLUMN"
        return Question(f"C{question[1:]}", "indicator", "columns", flags=flags)

    def _note(self, note: str) -> None:
        if note not in self._table.notes:
            self._table.notes.append(note)


def _without_unit(heading: str) -> tuple[str, str]:
    """As `split_unit`, which does not know the likes of "crack_inches"."""
    name, unit = split_unit(heading)
    parts = re.fullmatch(r"(.+?)(?: in | ?[/,] ?|[ _-])([^ _]+)", heading[:200])
    return (parts[1], parts[2]) if not unit and parts and is_measure(parts[2]) else (name, unit)


def _bare(unit: str) -> str:
    return re.sub(r"[ ,]*\b(rms|peak|pk)\b", "", unit, flags=re.IGNORECASE)
