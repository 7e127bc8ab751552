"""Columns of events, states and readings, cell by cell."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from wearwise.inspections.answers import LEAVE_OUT, RecordAnswers
from wearwise.inspections.columns import vocabulary
from wearwise.inspections.indicators import Indicators
from wearwise.inspections.records import Event
from wearwise.inspections.words import NO, YES, Glossary, event_in, key_of
from wearwise.study.schema import Study
from wearwise.tables import Question, Table
from wearwise.tables.headings import is_quantity, words_of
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
        self.glossary = Glossary(study, answers)
        self.indicators = Indicators(table, study, answers.indicator, self.glossary.given)
        self.limited = self.indicators.limited

    def events(self, column: int) -> list[Cell]:
        """A column of events in words, or of yes and no under the name of one."""
        texts, headed = self.table.texts(column), event_in(self.table.heading(column))
        flags = {text: words_of(text) for text in set(texts) - {""}}
        if headed and all(len(w) == 1 and w[0] in YES | NO for w in flags.values()):
            return [Cell(headed) if text and flags[text][0] in YES else EMPTY for text in texts]
        return self._words(column, texts, of_event=True)

    def findings(
        self,
        columns: Sequence[int],
        *,
        readings: bool = False,
        titles: Mapping[int, str] | None = None,
    ) -> list[list[Cell]]:
        """Columns that hold one kind of finding, among which events may stand.

        With `readings`, their numbers are known to be readings. Where headings are times or tags,
        `titles` holds whatever else they say.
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
            given = {row: its_numbers.item(row) for row, text in enumerate(own) if text in numeric}
            if as_states:
                for row, value in given.items():
                    cells[row] = Cell(state=int(value) - 1)
            elif given:
                title = self.table.heading(column) if titles is None else titles.get(column, "")
                for row, (name, value) in self.indicators.read(column, given, title).items():
                    cells[row] = Cell(left_out=name == LEAVE_OUT, reading=value, indicator=name)
            read.append(cells)
        return read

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
