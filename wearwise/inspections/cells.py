"""Columns of events, states and readings, cell by cell."""

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from wearwise.errors import InputError
from wearwise.formatting import exact
from wearwise.inspections.answers import LEAVE_OUT, RecordAnswers
from wearwise.inspections.columns import vocabulary
from wearwise.inspections.records import Event
from wearwise.inspections.words import NO, YES, Glossary, UnknownWords, event_in, key_of
from wearwise.numbers import same_unit
from wearwise.study.indicators import indicators_with_limits
from wearwise.study.schema import Study
from wearwise.tables import Question, Table
from wearwise.tables.headings import is_quantity, spellings, words_of
from wearwise.tables.table import name_values
from wearwise.tables.units import is_unit
from wearwise.text import quoted

_SAYS_STATE = vocabulary("state stage grade class level Zustand")


class Cell(NamedTuple):
    event: Event | None = None
    state: int | None = None
    left_out: bool = False
    reading: float | None = None
    indicator: str = ""


EMPTY = Cell()


class CellReader:
    """Reads one table's cells for one study."""

    def __init__(self, table: Table, study: Study, answers: RecordAnswers) -> None:
        self.table, self.study, self.answers = table, study, answers
        self.glossary, self.limited = Glossary(study, answers), indicators_with_limits(study)

    def events(self, column: int) -> list[Cell]:
        """A column of events in words, or of yes and no under the name of one."""
        texts, headed = self.table.texts(column), event_in(self.table.heading(column))
        flags = {text: words_of(text) for text in set(texts) - {""}}
        if headed and all(len(w) == 1 and w[0] in YES | NO for w in flags.values()):
            return [Cell(headed) if text and flags[text][0] in YES else EMPTY for text in texts]
        return self._words(column, texts, of_event=True)

    def findings(self, columns: Sequence[int], *, readings: bool = False) -> list[list[Cell]]:
        """Columns that hold one kind of finding, among which events may stand.

        With `readings`, their numbers are known to be readings.
        """
        texts = [self.table.texts(column) for column in columns]
        numeric = {text for text in set().union(*texts) if is_quantity(normalize("NFKC", text))}
        if not readings:
            numeric = {text for text in numeric if not self.glossary.knows(text)}
        numbers = [
            self.table.numbers(
                column,
                blanks=True,
                cells=[
                    cell if text in numeric else ""
                    for cell, text in zip(self.table.cells(column), own, strict=True)
                ],
            )
            for column, own in zip(columns, texts, strict=True)
        ]
        values = np.unique(np.concatenate(numbers))
        values = values[~np.isnan(values)]
        as_states = not readings and len(values) > 0 and self._are_states(columns, values.tolist())
        if as_states and not set(values.tolist()) <= set(range(1, len(self.study.states) + 1)):
            numeric = set()  # they may count from 0, or downwards, so each is asked about
        read = []
        for column, own, its_numbers in zip(columns, texts, numbers, strict=True):
            words = ["" if text in numeric else text for text in own]
            cells = self._words(column, words, of_event=False)
            rows = [row for row, text in enumerate(own) if text in numeric]
            names = [] if as_states else self._indicators(column, rows)
            for place, (row, value) in enumerate(
                zip(rows, its_numbers[rows].tolist(), strict=True)
            ):
                if as_states:
                    cells[row] = Cell(state=int(value) - 1)
                elif names[place] == LEAVE_OUT:
                    cells[row] = Cell(left_out=True)
                else:
                    cells[row] = Cell(reading=value, indicator=names[place])
            read.append(cells)
        return read

    def indicator_headed(self, heading: str) -> str:
        """The indicator that a heading or a meter's name stands for, or an empty text."""
        names = [indicator.name for indicator in self.study.indicators]
        return next((n for n in names if spellings(n)[1] in spellings(heading)), "")

    def _words(self, column: int, texts: list[str], *, of_event: bool) -> list[Cell]:
        cells = {"": EMPTY}
        for row, text in enumerate(texts):
            if text not in cells:
                meaning = self.glossary.meaning(text, of_event=of_event)
                cells[text] = Cell(*meaning) if meaning else EMPTY
                if meaning is None and key_of(text) not in map(key_of, self.glossary.unknown):
                    place = f"row {self.table.row_numbers[row]}, {self.table.name_column(column)}"
                    self.glossary.unknown[text] = place
                    if len(self.glossary.unknown) > 60:
                        doubt = "holds many texts that are neither events nor states"
                        raise self.table.ask_about(column, doubt)
        return [cells[text] for text in texts]

    def _are_states(self, columns: Sequence[int], values: list[float]) -> bool:
        if self.answers.findings:
            return self.answers.findings == "states"
        whole = all(value == int(value) for value in values)
        heading = self.table.heading(columns[0])
        if _SAYS_STATE.intersection(words_of(heading)) and whole and len(values) <= 20:
            return True
        if not self.limited:
            return whole and len(values) <= 20
        if not set(values) <= set(range(1, len(self.study.states) + 1)):
            return False
        raise Question(
            f"Are the numbers in {self.table.name_column(columns[0])} those of the states, or "
            f"readings of {quoted(self.limited[0])}?",
            "findings",
            flags="--findings states or --findings readings",
        )

    def _indicators(self, column: int, rows: list[int]) -> list[str]:
        """The indicator of each of these rows. Empty where the study has none to choose from."""
        if not rows:
            return []
        named = self.table.texts("indicator")
        meters = self._meters(list(dict.fromkeys(named[row] for row in rows if named[row])))
        if not all(named[row] for row in rows):
            meters[""] = self._indicator_of(column)
        unit = self.table.unit(column)
        for indicator in self.study.indicators:
            differs = is_unit(unit) and indicator.unit and not same_unit(unit, indicator.unit)
            if differs and indicator.name in meters.values():
                raise InputError(
                    f"The readings in {self.table.name_column(column)} are in {unit}, but the "
                    f"limits of {quoted(indicator.name)} are in {indicator.unit}. Convert them."
                )
        return [meters[named[row]] for row in rows]

    def _meters(self, names: list[str]) -> dict[str, str]:
        known = {}
        for name in names:
            given = self.glossary.given.get(key_of(name), name)
            known[name] = LEAVE_OUT if given == LEAVE_OUT else self.indicator_headed(given)
        if unknown := [name for name in names if not known[name]]:
            raise UnknownWords(
                f"The study has no indicator called {name_values(unknown)}, in "
                f"{self.table.name_column(self.table.mapping['indicator'])}. Say which it is, or "
                "that its rows can be ignored.",
                unknown,
                [*(indicator.name for indicator in self.study.indicators), LEAVE_OUT],
            )
        return known

    def _indicator_of(self, column: int) -> str:
        if headed := self.indicator_headed(self.table.heading(column)):
            return headed
        if self.answers.indicator:
            if chosen := self.indicator_headed(self.answers.indicator):
                return chosen
            raise InputError(f"The study has no indicator {quoted(self.answers.indicator)}.")
        if len(self.limited) > 1:
            raise Question(
                f"Which indicator are the readings in {self.table.name_column(column)} of: "
                f"{name_values(self.limited)}?",
                "indicator",
                flags="--indicator NAME",
            )
        for name in self.limited:
            if (
                note := f"The readings were taken as those of {quoted(name)}."
            ) not in self.table.notes:
                self.table.notes.append(note)
        return "".join(self.limited)


def describe(reading: float, indicator: str, study: Study) -> str:
    """A reading with its indicator's unit."""
    unit = next((each.unit for each in study.indicators if each.name == indicator), "")
    return f"{exact(reading)} {unit}".rstrip()
