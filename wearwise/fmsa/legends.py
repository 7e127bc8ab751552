"""What a worksheet says about its own scales. An FMEA scores the other way up."""

import re
from collections.abc import Mapping

from wearwise.errors import InputError
from wearwise.fmsa.rows import GRADES, Grade
from wearwise.tables import Question, Table
from wearwise.text import quoted

_WORST = re.compile("worst|catastroph|critical|severe|hazard|undetect|never|poor", re.IGNORECASE)
_BEST = re.compile("best|minor|negligible|insignificant|certain|always|good", re.IGNORECASE)


def refuse_another_scale(table: Table, grade: Grade, column: str | int) -> None:
    """Refuse grades whose heading gives another range, or says that the highest is the worst."""
    heading = table.heading(column)
    span = re.search(r"\b1 ?(?:[-–]|to) ?(\d+)\b", heading)
    if _is_upside_down(heading) or (span and int(span[1]) != grade.best):
        raise InputError(
            f"The heading {quoted(heading)} describes another scale. Here {grade.label} runs from "
            f"1 (worst) to {grade.best}. Convert the grades, or leave the column out."
        )


def ask_about_legends(table: Table, left_out: Mapping[int, str]) -> None:
    """Ask about a title, a comment or a row `left_out` (by number) that turns a scale round."""
    if not any(table.has(grade.key) for grade in GRADES):
        return
    for number, text in {**table.remarks, **left_out}.items():
        if _is_upside_down(text):
            raise Question(
                f"Row {number} says {quoted(text, 120)}, but here a grade of 1 is the worst. "
                "Convert the grades, or leave this row out if it does not describe them.",
                "skip_rows",
                flags=f"--skip-rows {number} to leave it out",
            )


def _is_upside_down(legend: str) -> bool:
    return any(
        (_BEST if number == "1" else _WORST).match(word)
        for number, word in re.findall(r"(?<![\d.])(\d{1,2}) ?[=:] ?([^\W\d]+)", legend[:500])
    )
