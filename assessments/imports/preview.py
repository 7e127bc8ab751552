"""An upload as it reads under the user's present choices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from django import forms

from assessments.imports.forms import LayoutForm, MappingForm, column_names, posted_mapping
from wearwise.errors import InputError
from wearwise.tables import Column, Table
from wearwise.tables.reading import check_complete, find_table, read_sheets

_SAMPLE_ROWS = 8

Value = TypeVar("Value")
Options = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Importer(Generic[Value]):
    """What one kind of import looks for, makes of it, and does with it."""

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
    named: bool = True
    dates: bool = False
    """Whether to offer the order of day and month."""
    base: str = "assessments/frame.html"
    context: Mapping[str, Any] = field(default_factory=dict)


class Preview(Generic[Value]):
    """Either `problem` is a message, or `value` is ready to save."""

    value: Value

    def __init__(self, importer: Importer[Value], content: bytes, data: Mapping[str, Any]) -> None:
        self.importer = importer
        self.table: Table | None = None
        self.problem = ""
        sheets = read_sheets(content, "," if data.get("decimal") == "," else None)
        self.layout = LayoutForm(data, [sheet.name for sheet in sheets], dates=importer.dates)
        options = importer.options or forms.Form
        self.options = options(data or _initial_data(options()))
        choices = self.layout.choices()
        # A mapping made for another sheet or other headings no longer means anything.
        self.mapped_for = f"{choices.sheet}/{choices.header_row}"
        if data.get("mapped_for") == self.mapped_for:
            choices = replace(choices, mapping=posted_mapping(data, importer.columns))
        try:
            self.table = find_table(sheets, importer.columns, choices)
            self.mapping = MappingForm(self.table, importer.columns)
            self.layout.show_found(self.table)
            self._check(self.table)
            self.value = importer.read(self.table, self.options.cleaned_data)
            self.summary = importer.summary(self.value)
        except InputError as error:
            self.problem = str(error)
        if self.table is None:
            self.mapped_for = ""

    def headings(self) -> list[tuple[str, str]]:
        """Each of the file's columns, and what it is used for."""
        if self.table is None:
            return []
        labels = {column.key: column.label for column in self.importer.columns}
        uses = {index: labels[key] for key, index in self.table.mapping.items()}
        return [(name, uses.get(n, "")) for n, name in enumerate(column_names(self.table))]

    def sample(self) -> list[tuple[int, list[str]]]:
        if self.table is None:
            return []
        return list(zip(self.table.row_numbers, self.table.first_rows(_SAMPLE_ROWS), strict=False))

    def _check(self, table: Table) -> None:
        if not (self.layout.is_valid() and self.options.is_valid()):
            raise InputError("Correct the marked field below.")
        for column in self.importer.columns:
            if column.required and not table.has(column.key):
                raise InputError(f"Choose the column that holds “{column.label}”.")
        used = list(table.mapping.values())
        for index in used:
            if used.count(index) > 1:
                raise InputError(f"You have chosen {table.name_column(index)} more than once.")
        check_complete(table, self.importer.columns)


def _initial_data(form: forms.Form) -> dict[str, Any]:
    return {field.html_name: field.initial for field in form if field.initial is not None}
