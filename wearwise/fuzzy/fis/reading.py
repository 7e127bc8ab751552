"""From a `.fis` file to a system."""

import logging
import re
from collections.abc import Container, Sequence
from pathlib import Path
from typing import Any

from wearwise.errors import InputError
from wearwise.fuzzy.fis import vocabulary
from wearwise.fuzzy.fis.sections import Section, numbers_in, split_sections, unquote
from wearwise.fuzzy.operators import Operators
from wearwise.fuzzy.rules import Rule
from wearwise.fuzzy.shapes import Linear, Shape, Singleton
from wearwise.fuzzy.system import System
from wearwise.fuzzy.variables import Variable
from wearwise.text import check_size, quoted, read_text, tidy

MAX_BYTES = 5_000_000
MAX_VARIABLES = 100
MAX_SETS = 10_000
MAX_RULES = 50_000
MAX_RULES_TIMES_SETS = 10_000_000
LARGEST_NUMBER = 1e100

_SET = re.compile(r"(.*):([^:,\[]*),?\s*(\[[^\]]*\])")
_RULE = re.compile(r"([^(:]*)(?:\(([^)]*)\))?\s*:\s*([12])(?:\.0*)?\s*;?")


def read_fis(path: str | Path, notes: list[str] | None = None) -> System:
    """The system in a `.fis` file. Whatever was left out is added to `notes`, or else logged."""
    text = read_text(path, limit=MAX_BYTES)
    try:
        return parse_fis(text, notes)
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None


def parse_fis(text: str, notes: list[str] | None = None) -> System:
    """As `read_fis`, from the file's text."""
    if notes is None:
        system = parse_fis(text, notes := [])
        for note in notes:
            logging.getLogger(__name__).warning(note)
        return system
    check_size(len(text), MAX_BYTES)
    sections = split_sections(tidy(text))
    header = _header(sections)
    inputs = _variables(sections, "Input", [], notes, weighted=False)
    weighted = header.text("DefuzzMethod").lower() in ("wtaver", "wtsum")
    weighted |= header.text("Type").lower() == "sugeno"
    operators = _operators(header, weighted)
    outputs = _variables(sections, "Output", [each.name for each in inputs], notes, weighted)
    lines = sections["rules"].rules if "rules" in sections else []
    _check_count(header, "NumRules", len(lines), MAX_RULES, "rules")
    if len(lines) * sum(len(each.sets) for each in inputs) > MAX_RULES_TIMES_SETS:
        raise InputError(
            "The number of rules times the number of the inputs' sets "
            f"is above the limit of {MAX_RULES_TIMES_SETS:,}."
        )
    words = [[(each.name, list(each.sets)) for each in side] for side in (inputs, outputs)]
    rules = []
    for line in lines:
        with line.blamed():
            rules.append(_rule(line.text, *words))
    return System(inputs, outputs, rules, operators, name=header.text("Name"))


def _header(sections: dict[str, Section]) -> Section:
    if "system" not in sections:
        raise InputError("This is not a MATLAB .fis file: it has no [System] section.")
    header = sections["system"]
    if "ninputs" in header.settings:
        raise InputError(
            "This is a FisPro file (it has Ninputs, not NumInputs). FisPro's format shares only "
            "its extension with MATLAB's .fis, and cannot be read."
        )
    if (kind := header.text("Type")).lower() not in ("mamdani", "sugeno"):
        raise header.require("Type").error(f"The type is {quoted(kind)}, not mamdani or sugeno.")
    return header


def _operators(header: Section, weighted: bool) -> Operators:
    chosen: dict[str, Any] = {}
    if weighted:
        chosen = {"implication": "product", "aggregation": "sum", "defuzzifier": "centre_average"}
    for key, (field, names) in vocabulary.METHODS.items():
        name = header.text(key).lower()
        # Some writers leave a method blank when no rule needs it. A Sugeno system ignores two.
        if not name or (weighted and key in ("ImpMethod", "AggMethod")):
            continue
        if name not in names:
            raise header.require(key).error(
                f"The {key} {quoted(name)} is not supported. Use one of {', '.join(names)}."
            )
        chosen[field] = names[name]
    return Operators(**chosen)


def _check_count(section: Section, key: str, found: int, limit: int, things: str) -> None:
    """A count that disagrees is the only sign of a file that was cut short."""
    line = section.require(key)
    with line.blamed():
        declared = numbers_in(line.text)
        if max([found, *declared]) > limit:
            raise InputError(f"There are more {things} than the limit of {limit:,}.")
        if declared != [found]:
            raise InputError(
                f"{key} is {quoted(line.text)}, but the number of {things} is {found}."
            )


def _variables(
    sections: dict[str, Section],
    role: str,
    input_names: Sequence[str],
    notes: list[str],
    weighted: bool,
) -> list[Variable]:
    count = sum(name.startswith(role.lower()) for name in sections)
    _check_count(sections["system"], f"Num{role}s", count, MAX_VARIABLES, f"[{role}] sections")
    if role == "Output" and not count:
        raise InputError("The system has no output.")
    variables: dict[str, Variable] = {}
    for number in range(1, count + 1):
        key = f"{role.lower()}{number}"
        if key not in sections:
            raise InputError(f"The section [{role}{number}] is missing.")
        section = sections[key]
        name = unused_name(section.text("Name") or key, variables)
        sets = _sets(section, name, input_names, notes, weighted)
        line = section.require("Range")
        with line.blamed():
            ends = _bounded_numbers(line.text)
            if len(ends) != 2:
                raise InputError(f"A range is two numbers, not {quoted(line.text)}.")
            if weighted and ends[0] >= ends[1]:  # A Sugeno output's range is only for plots.
                ends = [min(ends), max(ends) + max(1, abs(max(ends)))]
            variables[name] = Variable(name, ends[0], ends[1], sets)
    return list(variables.values())


def _sets(
    section: Section, variable: str, input_names: Sequence[str], notes: list[str], weighted: bool
) -> dict[str, Shape]:
    count = sum(bool(re.fullmatch(r"mf\d+", key)) for key in section.settings)
    _check_count(section, "NumMFs", count, MAX_SETS, "sets")
    sets: dict[str, Shape] = {}
    for number in range(1, count + 1):
        line = section.require(f"MF{number}")
        if not (parts := _SET.fullmatch(line.text)):
            raise line.error(f"Expected 'name':'shape',[numbers], not {quoted(line.text)}.")
        name = unused_name(unquote(parts[1]) or f"mf{number}", sets)
        place, remarks = f"set {quoted(name)} of {quoted(variable)}", list[str]()
        with line.blamed(place):
            kind = unquote(parts[2]).lower()
            numbers = _bounded_numbers(parts[3])
            sets[name] = vocabulary.shape_from(kind, numbers, input_names, remarks.append)
            if weighted and not isinstance(sets[name], Singleton | Linear):
                raise InputError(f"A Sugeno output is constant or linear, not {kind}.")
        notes += [f"In the {place}, {remark}." for remark in remarks]
    return sets


def _bounded_numbers(text: str) -> list[float]:
    numbers = numbers_in(text)
    if any(LARGEST_NUMBER < abs(number) < float("inf") for number in numbers):
        raise InputError(f"A number is above the limit of {LARGEST_NUMBER:g}.")
    return numbers


def unused_name(name: str, taken: Container[str], joint: str = " ") -> str:
    """The name, with a number added if it is taken.

    MATLAB lets names repeat, since its rules go by number.
    """
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}{joint}{number}"
    return candidate


Words = list[tuple[str, list[str]]]
"""Each variable's name and the names of its sets."""


def _rule(text: str, inputs: Words, outputs: Words) -> Rule:
    if not (parts := _RULE.fullmatch(text)):
        raise InputError(f"Expected a rule such as “1 2, 3 (1) : 1”, not {quoted(text)}.")
    before, _, after = parts[1].partition(",")
    indices = numbers_in(parts[1].replace(",", " "))
    misplaced = after and "," not in after and len(before.split()) != len(inputs)
    if misplaced or len(indices) != len(inputs) + len(outputs):
        raise InputError(
            f"A rule needs a number for each input ({len(inputs)}), a comma and a number for "
            f"each output ({len(outputs)}), but this one is {quoted(text)}."
        )
    weights = numbers_in(parts[2] or "1")
    if len(weights) != 1:
        raise InputError(f"A rule's weight is one number, not {quoted(parts[2])}.")
    conditions, negated = _mentions(indices[: len(inputs)], inputs)
    conclusions, negated_conclusions = _mentions(indices[len(inputs) :], outputs)
    either = parts[3] == "2"
    # In MATLAB, OR over no conditions is false.
    weight = 0 if either and not conditions else weights[0]
    connective: Any = "or" if either else "and"
    return Rule(conditions, conclusions, weight, connective, negated, negated_conclusions)


def _mentions(indices: list[float], variables: Words) -> tuple[dict[str, str], frozenset[str]]:
    mentioned, negated = {}, []
    for index, (name, words) in zip(indices, variables, strict=True):
        if abs(index) > len(words):
            raise InputError(f"{quoted(name)} has no set number {abs(index):g}.")
        if not index.is_integer():
            raise InputError(f"The set number {index:g} has a hedge, which MATLAB lacks.")
        if index:
            mentioned[name] = words[int(abs(index)) - 1]
        if index < 0:
            negated.append(name)
    return mentioned, frozenset(negated)
