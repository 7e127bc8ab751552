"""Experts' quantiles from a table that has a row for each expert and question."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import combinations
from pathlib import Path
from typing import TypeVar

import numpy as np

from wearwise.errors import InputError
from wearwise.experts.seeds import Seeds, check_values
from wearwise.formatting import count, exact, listing
from wearwise.tables import Choices, Column, Question, Table, read_table
from wearwise.tables.body import name_rows
from wearwise.tables.headings import is_identifier
from wearwise.text import quoted

Fact = TypeVar("Fact")

MOST_EXPERTS, MOST_QUESTIONS = 100, 1000
_ALIKE = 0.6
_NAMED_LEVELS = {f"q{percent:02}": percent / 100 for percent in (5, 10, 25, 50, 75, 90, 95)}
_TRUTHS = "truth, true, realisation, realization, actual, actual value, known value, known answer, "
_TRUTHS += "true answer, correct answer, observed, observed value, seed value"
COLUMNS = (
    Column(
        "expert",
        "Expert",
        ("expert id", "expert name", "assessor", "respondent", "participant", "person"),
        required=True,
    ),
    Column(
        "item",
        "Item",
        ("item id", "item no", "question id", "question no", "question number", "variable id"),
        required=True,
        unless=("name",),
    ),
    Column("name", "Question", ("item name", "question text", "variable", "quantity", "title")),
    Column("scale", "Scale", ("background", "background measure", "measure")),
    Column("unit", "Unit", whole=True),
    Column("true_value", "True value", (*_TRUTHS.split(", "),), required=True),
    *(
        Column(key, f"{exact(100 * at)} % quantile", whole=True, across=True)
        for key, at in _NAMED_LEVELS.items()
    ),
)
_LEVEL = re.compile(
    r"(?P<word>(?:quantile|percentile|pct|[qp])[ _.-]?)?(?P<number>\d{1,2}(?:[.,]\d+)?)"
    r"(?P<sign>[ _]?%|st|nd|rd|th)?(?P<after>[ _-]?(?:quantile|percentile|pct|-?t?ile|value))?"
)
_SCALES = dict.fromkeys(("uni", "uniform", "lin", "linear"), False)
_SCALES |= dict.fromkeys(("log", "ln", "log10", "logarithmic", "loguniform", "log-uniform"), True)


def read_seeds(source: Path | bytes | str, choices: Choices | None = None) -> Seeds:
    """Read experts' quantiles from a file, its bytes or pasted text."""
    return seeds_of(read_table(source, COLUMNS, choices))


def seeds_of(table: Table) -> Seeds:
    """The table's answers. What had to be assumed is added to its notes."""
    levels = _quantile_columns(table)
    for index in table.spare_numbers():
        if not is_identifier(table.heading(index)):
            raise table.ask_about(index, "holds numbers, which may be a quantile", "q05", "q95")
    key = "item" if table.has("item") else "name"
    experts, whose = _labels(table, "expert", MOST_EXPERTS)
    items, which = _labels(table, key, MOST_QUESTIONS)
    names = _shared(table, "name", which, [text or None for text in table.texts("name")])
    _shared(table, "unit", which, [text.casefold() or None for text in table.texts("unit")])
    scales = _shared(table, "scale", which, _scales(table))
    known = [None if np.isnan(x) else float(x) for x in table.numbers("true_value", blanks=True)]
    truths = _shared(table, "true_value", which, known)
    if unscaled := len(items) - len(scales):
        table.notes.append(f"With no scale given, {count(unscaled, 'question')} took the uniform.")

    values = np.column_stack([table.numbers(index, blanks=True) for index in levels.values()])
    quantiles = np.full((len(experts), len(items), len(levels)), np.nan)
    seen: dict[tuple[int, int], int] = {}
    for row, place in enumerate(zip(whose, which, strict=True)):
        if place in seen:
            raise _twice(table, seen[place], row, experts[place[0]], items[place[1]])
        seen[place] = row
        _check_row(table, row, values[row].tolist(), known[row], scales.get(place[1], False))
        quantiles[place] = values[row]
    _refuse_a_misspelt_name(table, experts, whose, which)
    if gaps := int(np.isnan(quantiles[..., 0]).sum()):
        table.notes.append(
            f"Of the experts’ answers, {gaps:,} {'are' if gaps > 1 else 'is'} missing."
        )
    titles = [names.get(index, item) for index, item in enumerate(items)]
    if len(set(titles)) < len(titles):
        titles = [f"{item}: {title}" for item, title in zip(items, titles, strict=True)]
    places = range(len(items))
    return Seeds(
        experts,
        titles,
        tuple(levels),
        quantiles,
        np.array([truths.get(index, np.nan) for index in places]),
        [scales.get(index, False) for index in places],
    )


def _quantile_columns(table: Table) -> dict[float, int]:
    """The columns by their chances, in rising order.

    Headings are read here, since the table reader does not tell "q2.5" from "q25".
    """
    named = {table.mapping.pop(key): at for key, at in _NAMED_LEVELS.items() if table.has(key)}
    found: dict[float, int] = {}
    for index in table.spare_columns():
        level = named[index] if index in table.chosen else _level_of(table.heading(index))
        if level is None:
            continue
        if level in found:
            first = table.name_column(found[level])
            raise table.ask_about(index, f"gives the same quantile as {first}")
        found[level], table.uses[index] = index, f"{exact(100 * level)} % quantile"
    if len(found) < 2:
        raise Question(
            "Fewer than two columns say which quantile they hold, as “q05”, “P50” or “95 %” do.",
            "columns",
            flags="--column q05=HEADING --column q50=HEADING --column q95=HEADING",
        )
    levels = sorted(found)
    if not np.allclose(np.add(levels, levels[::-1]), 1, atol=0.011):
        shown = listing(f"{exact(100 * level)} %" for level in levels)
        if not levels[0] < 0.5 < levels[-1]:
            raise Question(
                f"The quantiles read as {shown}, which lie on one side of the median.",
                "columns",
                flags="--column q05=HEADING and so on for each",
            )
        table.notes.append(f"The quantiles, {shown}, are not symmetric. Is a column missing?")
    return {level: found[level] for level in levels}


def _level_of(heading: str) -> float | None:
    """The chance in "q05", "P2.5", "5 %", "Low (5th percentile)", "0.05" or "Median"."""
    text = heading.casefold().strip()
    for part in (text, *re.split(r"\s*[()\[\]]\s*", text)):
        if part == "median":
            return 0.5
        if found := _LEVEL.fullmatch(part):
            number = float(found["number"].replace(",", "."))
            if number:
                return number if number < 1 and not found["sign"] else round(number / 100, 9)
    return None


def _labels(table: Table, key: str, most: int) -> tuple[list[str], list[int]]:
    """The column's distinct texts, whatever their case, and each row's place among them."""
    places: dict[str, int] = {}
    labels, rows, blank = list[str](), list[int](), list[int]()
    for row, text in enumerate(" ".join(text.split()) for text in table.texts(key)):
        if not text:
            if not rows:
                raise table.error(row, key, "it is empty")
            blank.append(table.row_numbers[row])
        elif text.casefold() not in places:
            places[text.casefold()] = len(labels)
            labels.append(text)
        rows.append(places[text.casefold()] if text else rows[-1])
    column = table.name_column(table.mapping[key])
    if len(labels) > most:
        raise InputError(f"There are {len(labels):,} names in {column}; the limit is {most:,}.")
    if blank:
        table.notes.append(f"A blank in {column} was read as “as above”: {name_rows(blank)}.")
    return labels, rows


def _scales(table: Table) -> list[bool | None]:
    texts = table.texts("scale")
    for row, text in enumerate(texts):
        if text and text.casefold() not in _SCALES:
            raise table.error(row, "scale", f"{quoted(text)} is no scale. Write “uni” or “log”")
    return [_SCALES.get(text.casefold()) for text in texts]


def _shared(
    table: Table, key: str, questions: Sequence[int], facts: Sequence[Fact | None]
) -> dict[int, Fact]:
    """A fact about each question, which any of its rows may give, and none may contradict."""
    found: dict[int, tuple[int, Fact]] = {}
    for row, (question, fact) in enumerate(zip(questions, facts, strict=True)):
        if fact is None:
            continue
        first, earlier = found.setdefault(question, (row, fact))
        if str(earlier).casefold() != str(fact).casefold():
            here, there = (quoted(table.texts(key)[each]) for each in (row, first))
            cause = f"it has {here}, but row {table.row_numbers[first]} has {there}"
            raise table.error(row, key, f"{cause} for the same question")
    return {question: fact for question, (_, fact) in found.items()}


def _refuse_a_misspelt_name(
    table: Table, experts: Sequence[str], whose: list[int], which: Sequence[int]
) -> None:
    """Two like names that share no question are one expert, and would change every score."""
    asked: list[set[int]] = [set() for _ in experts]
    for expert, question in zip(whose, which, strict=True):
        asked[expert].add(question)
    for pair in combinations(range(len(experts)), 2):
        rare, usual = sorted(pair, key=lambda expert: len(asked[expert]))
        alike = SequenceMatcher(None, experts[rare].casefold(), experts[usual].casefold()).ratio()
        if alike >= _ALIKE and asked[rare].isdisjoint(asked[usual]):
            cause = (
                f"{quoted(experts[rare])} has only questions that {quoted(experts[usual])} lacks"
            )
            raise table.error(
                whose.index(rare),
                "expert",
                f"{cause}. If they are one person, spell them alike; if not, name them less alike",
            )


def _twice(table: Table, first: int, row: int, expert: str, item: str) -> InputError:
    rows = f"Rows {table.row_numbers[first]} and {table.row_numbers[row]}"
    message = f"{rows} both hold the answer of {quoted(expert)} to {quoted(item)}."
    for index in table.spare_columns():
        texts = table.texts(index)
        if texts[first] != texts[row]:
            table.offer_groups(index)
            flags = f"--where {quoted(table.heading(index))[1:-1]}={texts[first]}"
            return Question(f"{message} They differ in {table.name_column(index)}.", flags=flags)
    return Question(message, "skip_rows", flags="--skip-rows with the row to leave out")


def _check_row(
    table: Table, row: int, values: list[float], truth: float | None, logarithmic: bool
) -> None:
    try:
        if truth is not None:
            check_values([truth], logarithmic)
        if not np.isnan(values).any():
            check_values(values, logarithmic)
        elif not np.isnan(values).all():
            raise InputError("Only some of the quantiles are given. Give all of them, or none.")
    except InputError as error:
        raise InputError(f"Row {table.row_numbers[row]}: {error}") from None
