"""Which columns hold a model's inputs, where the headings need not be the inputs' names."""

from collections.abc import Sequence

from wearwise.tables.choices import Question
from wearwise.tables.headings import Column, is_identifier, is_quantity, spellings
from wearwise.tables.table import Table
from wearwise.text import quoted


def input_columns(table: Table, inputs: Sequence[Column], outputs: Sequence[Column]) -> list[int]:
    """The index of each input's column: by name, by abbreviation, or else by place.

    Places are trusted only if no numbers are left over, and the named columns are in theirs.
    """
    for column in outputs:
        if table.has(column.key):
            table.uses[table.mapping[column.key]] = f"not used: {column.label} is an output"
    _map_abbreviations(table, inputs)
    missing = [column for column in inputs if not table.has(column.key)]
    if missing:
        results = {table.mapping.get(column.key) for column in outputs}
        present = [
            index
            for index in table.filled_columns()
            if index not in results
            and not is_identifier(table.heading(index))
            and any(map(is_quantity, table.cells(index)))
        ]
        headed = [index for index in present if table.heading(index)]
        present = headed if len(headed) >= len(inputs) else present
        if len(present) != len(inputs) or any(
            table.mapping.get(column.key, index) != index
            for column, index in zip(inputs, present, strict=True)
        ):
            names = ", ".join(quoted(column.label) for column in inputs)
            raise Question(
                f"No column is headed {quoted(missing[0].label)}. Give a column for each input, "
                f"with these names or, with no other numbers, in this order: {names}.",
                "columns",
                flags=f'--column "{missing[0].label}=COLUMN" or --ignore COLUMN',
            )
        for column, index in zip(inputs, present, strict=True):
            if not table.has(column.key):
                _take(table, column, index)
    return [table.mapping[column.key] for column in inputs]


def _map_abbreviations(table: Table, inputs: Sequence[Column]) -> None:
    """Take "Temp" for "temperature", or the reverse, where neither could mean anything else."""
    pairs = [
        (column, index)
        for column in inputs
        for index in table.spare_columns()
        if not table.has(column.key)
        and _abbreviates(spellings(column.label)[1], spellings(table.heading(index))[1])
    ]
    for column, index in pairs:
        if sum(other is column or place == index for other, place in pairs) == 1:
            _take(table, column, index)


def _abbreviates(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    return bool(short) and long.startswith(short) and (len(short) > 2 or short == other)


def _take(table: Table, column: Column, index: int) -> None:
    table.mapping[column.key] = index
    table.notes.append(f"{quoted(column.label)} was taken from {table.name_column(index)}.")
