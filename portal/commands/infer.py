"""Evaluate a MATLAB .fis rule base for each row of a table, and print CSV."""

import csv
import io
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from portal.commands._tables import account_of, add_table_arguments, opened_table
from portal.console import add_json_option, print_json
from wearwise.arrays import Floats
from wearwise.documents.spreadsheets import FORMULA_OPENINGS
from wearwise.errors import InputError
from wearwise.fuzzy import System, read_fis
from wearwise.tables import Column, Table
from wearwise.tables.body import name_rows
from wearwise.tables.inputs import input_columns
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
    add_table_arguments(parser, "that of an input")


def run(args: Namespace) -> None:
    notes: list[str] = []
    system = read_fis(args.fis, notes)
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    system = replace(system, operators=replace(system.operators, samples=args.samples))
    variables = [*system.inputs, *system.outputs]
    # The outputs are looked for too, so that a column of expected results is not taken by place.
    columns = [Column(f"#{place}#", variable.name) for place, variable in enumerate(variables)]
    try:
        with opened_table(args.inputs, columns, args) as table:
            rows = _read_inputs(table, columns, system)
    except InputError as error:
        raise InputError(f"{args.inputs.name}: {error}") from None
    results = system.infer_many(rows)
    _warn(system, table, rows, results)

    if args.json:
        listed = [_as_json(system, *row) for row in zip(rows, results, strict=True)]
        print_json({"rows": listed, "columns": account_of(table, columns)})
    else:
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8")  # It is a file, whatever the locale.
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow("'" * v.name.startswith(FORMULA_OPENINGS) + v.name for v in variables)
        writer.writerows([f"{x:.15g}" for x in row] for row in np.hstack([rows, results]).tolist())


def _read_inputs(table: Table, columns: list[Column], system: System) -> Floats:
    """The inputs' values, with the shape (rows, inputs)."""
    count = len(system.inputs)
    rows = np.empty((len(table), count))
    for place, index in enumerate(input_columns(table, columns[:count], columns[count:])):
        rows[:, place] = table.numbers(index)
        if table.unit(index) == "%" and system.inputs[place].high <= 1 < rows[:, place].max():
            rows[:, place] /= 100
            table.notes.append(f"The percentages in {table.name_column(index)} became shares of 1.")
    return rows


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
