"""Evaluate a MATLAB .fis rule base for each row of a table, and print CSV."""

import csv
import io
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from portal.commands._tables import add_table_arguments, choices_from, print_notes
from portal.console import add_json_option, print_json
from wearwise.arrays import Floats
from wearwise.documents.spreadsheets import FORMULA_OPENINGS
from wearwise.errors import InputError
from wearwise.fuzzy import System, read_fis
from wearwise.tables import Column, Table, read_table
from wearwise.tables.body import name_rows
from wearwise.text import quoted


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("fis", type=Path, metavar="FILE.fis")
    parser.add_argument(
        "inputs", type=Path, metavar="INPUTS.csv", help="a column for each input, by name or place"
    )
    parser.add_argument(
        "--samples",
        type=int,
        metavar="N",
        help="defuzzify on N samples instead of exactly (MATLAB takes 101)",
    )
    add_json_option(parser)
    add_table_arguments(parser)


def run(args: Namespace) -> None:
    system = read_fis(args.fis)
    system = replace(system, operators=replace(system.operators, samples=args.samples))
    variables = [*system.inputs, *system.outputs]
    # The outputs are looked for too, so that a column of expected results is not taken by place.
    columns = [Column(f"#{place}#", variable.name) for place, variable in enumerate(variables)]
    try:
        table = read_table(args.inputs, columns, choices_from(args))
        rows = np.empty((len(table), len(system.inputs)))
        for place, column in enumerate(_input_columns(table, columns, len(system.inputs))):
            rows[:, place] = table.numbers(column)
    except InputError as error:
        raise InputError(f"{args.inputs.name}: {error}") from None
    results = system.infer_many(rows)
    print_notes(table)
    _warn(system, table, rows, results)

    if args.json:
        print_json({"rows": [_as_json(system, *row) for row in zip(rows, results, strict=True)]})
    else:
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8")  # It is a file, whatever the locale.
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow("'" * v.name.startswith(FORMULA_OPENINGS) + v.name for v in variables)
        writer.writerows([f"{x:.15g}" for x in row] for row in np.hstack([rows, results]).tolist())


def _input_columns(table: Table, columns: list[Column], count: int) -> list[int]:
    """By name, else by place. Places are trusted only if the named columns are in theirs."""
    inputs = columns[:count]
    if all(table.has(column.key) for column in inputs):
        return [table.mapping[column.key] for column in inputs]
    outputs = {table.mapping.get(column.key) for column in columns[count:]}
    present = [index for index in table.filled_columns() if index not in outputs]
    headed = [index for index in present if table.heading(index)]
    present = headed if len(headed) >= count else present
    if len(present) < count or any(
        table.mapping.get(column.key, index) != index
        for column, index in zip(inputs, present, strict=False)
    ):
        missing = next(column for column in inputs if not table.has(column.key))
        names = ", ".join(quoted(column.label) for column in inputs)
        raise InputError(
            f"No column is headed {quoted(missing.label)}. "
            f"Give a column for each input, with these names or in this order: {names}."
        )
    for column, index in zip(inputs, present, strict=False):
        if not table.has(column.key):
            table.notes.append(f"{quoted(column.label)} was taken from {table.name_column(index)}.")
    return present[:count]


def _warn(system: System, table: Table, rows: Floats, results: Floats) -> None:
    problems = [
        (
            (values < each.low) | (values > each.high),
            f"{quoted(each.name)} is outside its range, {each.low:g} to {each.high:g}",
        )
        for each, values in zip(system.inputs, rows.T, strict=True)
    ] + [
        (np.isnan(values), f"no rule fires for {quoted(each.name)}, so it is nan")
        for each, values in zip(system.outputs, results.T, strict=True)
    ]
    for affected, problem in problems:
        if affected.any():
            where = name_rows([table.row_numbers[index] for index in np.flatnonzero(affected)])
            print(f"warning: In {where}, {problem}.", file=sys.stderr)


def _as_json(system: System, inputs: Floats, outputs: Floats) -> dict[str, object]:
    return {
        side: {
            variable.name: None if np.isnan(value) else float(value)
            for variable, value in zip(variables, values, strict=True)
        }
        for side, variables, values in (
            ("inputs", system.inputs, inputs),
            ("outputs", system.outputs, outputs),
        )
    }
