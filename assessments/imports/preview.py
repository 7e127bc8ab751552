"""An upload as it reads under the user's present choices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from django import forms

from assessments.imports.forms import (
    LayoutForm,
    MappingForm,
    SpareColumnsForm,
    column_names,
    posted_by_column,
    posted_mapping,
)
from wearwise.errors import InputError
from wearwise.tables import Column, Question, Table
from wearwise.tables.reading import (
    check_complete,
    describe_columns,
    find_table,
    missing_columns,
    read_sheets,
)

_SAMPLE_ROWS = 8

Value = TypeVar("Value")
Options = dict[str, Any]


class AskingForm(forms.Form):
    """Options that can grow fields for a question, such as one for each unknown word."""

    def ask(self, question: Question) -> tuple[str, ...]:
        """The names of the fields that answer it."""
        return question.options


@dataclass(frozen=True, kw_only=True)
class Importer(Generic[Value]):
    """One kind of import: the columns that it seeks, how it reads them, and how it saves the
    result.
    """

    title: str
    intro: str
    columns: Sequence[Column]
    read: Callable[[Table, Options], Value]
    """May raise InputError, and add to the table's notes."""
    summary: Callable[[Value], Sequence[str]]
    save: Callable[[Value, str, Options], str]
    """Stores the value under a name, and returns the address to go to."""
    cancel_url: str
    options: type[forms.Form] | None = None
    """Only the fields in its `always_shown` are in view from the start."""
    is_empty: Callable[[Value], bool] = lambda value: False
    """Whether saving it would change nothing."""
    named: bool = True
    dates: bool = False
    """Whether to offer the order of day and month."""
    base: str = "assessments/frame.html"
    context: Mapping[str, Any] = field(default_factory=dict)


class Preview(Generic[Value]):
    """An upload as read under the user's choices.

    Either `problem` is a message, or `value` is ready to save.
    """

    value: Value

    def __init__(self, importer: Importer[Value], content: bytes, data: Mapping[str, Any]) -> None:
        self.importer = importer
        self.table: Table | None = None
        self.problem = ""
        self.asked: tuple[str, ...] = ()
        """If the problem is a question, the names of the fields that answer it."""
        sheets = read_sheets(content, "," if data.get("decimal") == "," else None)
        self.layout = LayoutForm(data, [sheet.name for sheet in sheets], dates=importer.dates)
        options = importer.options or forms.Form
        self.options = options(data or _initial_data(options()))
        choices = self.layout.choices()
        # A mapping made for another sheet or other headings no longer means anything.
        self.mapped_for = f"{choices.sheet}/{choices.header_row}"
        if data.get("mapped_for") == self.mapped_for:
            choices = replace(
                choices,
                mapping=posted_mapping(data, importer.columns),
                ignore=list(posted_by_column(data, "ignore")),
                where=posted_by_column(data, "where"),
            )
        try:
            self.table = find_table(sheets, importer.columns, choices)
            self.layout.show_found(self.table)
            self._check(self.table)
            self.value = importer.read(self.table, self.options.cleaned_data)
            self.summary = importer.summary(self.value)
            self.is_empty = importer.is_empty(self.value)
        except InputError as error:
            self.problem = str(error)
            if isinstance(error, Question):
                asking = self.options
                self.asked = asking.ask(error) if isinstance(asking, AskingForm) else error.options
        if self.table is None:
            self.mapped_for = ""
        self._arrange_fields()

    def _arrange_fields(self) -> None:
        """Fields that answer a question stand beside it. Those seldom needed are folded away."""
        self.answers: list[forms.BoundField] = []
        self.columns: list[forms.BoundField] = []
        self.settings: list[forms.BoundField] = []
        self.folded: list[forms.BoundField] = []
        if self.table is not None:
            mapping = MappingForm(self.table, self.importer.columns)
            for column in self.importer.columns:
                wanted = not column.rare or self.table.has(column.key) or "columns" in self.asked
                (self.columns if wanted else self.folded).append(mapping[column.key])
            spare = SpareColumnsForm(self.table)
            for each in spare:
                (self.answers if each.name in spare.asked else self.folded).append(each)
        for form in self.layout, self.options:
            for each in form:
                if each.name in getattr(form, "always_shown", ()):
                    (self.answers if each.name in self.asked else self.settings).append(each)
                else:
                    (self.answers if each.name in self.asked or each.data else self.folded).append(
                        each
                    )

    def headings(self) -> list[tuple[str, str]]:
        """Each of the file's columns, and what it is used for."""
        if self.table is None:
            return []
        uses = describe_columns(self.table, self.importer.columns)
        return list(zip(column_names(self.table), uses, strict=True))

    def sample(self) -> list[tuple[int, list[str]]]:
        if self.table is None:
            return []
        return list(zip(self.table.row_numbers, self.table.first_rows(_SAMPLE_ROWS), strict=False))

    def _check(self, table: Table) -> None:
        if not (self.layout.is_valid() and self.options.is_valid()):
            raise InputError("Correct the marked field below.")
        for column in missing_columns(table, self.importer.columns):
            raise InputError(f"Choose the column that holds “{column.label}”.")
        used = list(table.mapping.values())
        for index in used:
            if used.count(index) > 1:
                raise InputError(f"You have chosen {table.name_column(index)} more than once.")
        check_complete(table, self.importer.columns)


def _initial_data(form: forms.Form) -> dict[str, Any]:
    return {field.html_name: field.initial for field in form if field.initial is not None}
