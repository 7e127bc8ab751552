"""The columns of a worksheet that found no use: further techniques, or ones to ask about."""

import re

from wearwise.fmsa.columns import COLUMNS
from wearwise.fmsa.rows import GRADES
from wearwise.tables import Column, Table
from wearwise.tables.header import SAMPLED_ROWS
from wearwise.tables.headings import is_identifier, match_headings, words_of

_GRADES = [grade.key for grade in GRADES]
_OF_A_TECHNIQUE = {"detection_method", "location", "frequency", *_GRADES}
_FURTHER = re.compile(
    r"correlation|correlating|secondary|second|third|tertiary|alternative|additional|backup"
    r"|[._ ]?(?<!\d)[23](?:nd|rd)?\b",
    re.IGNORECASE,
)
_COLUMNS = [
    Column(each.key, each.label, each.synonyms, holds=each.holds)
    for each in COLUMNS
    if each.key in _OF_A_TECHNIQUE
]


def further_techniques(table: Table) -> list[dict[str, int]]:
    """For each further technique beside the first, its columns by key.

    ISO 13379's sheet has a correlation technique with grades of its own. A second set of grades
    without a technique, such as those after an action, is asked about.
    """
    if not all(map(table.has, _GRADES)):
        return []
    sample, groups = table.first_rows(SAMPLED_ROWS), list[dict[str, int]]()
    for index in table.spare_columns():
        heading = _FURTHER.sub(" ", table.heading(index))
        found = match_headings([heading], _COLUMNS, [[row[index]] for row in sample])
        key = next(iter(found), None) or _grade_named_in(table, index)
        if key == "detection_method":
            groups.append({key: index})
        elif key and groups and key not in groups[-1] and (key in found):
            groups[-1][key] = index
        elif key in _GRADES:
            raise table.ask_about(index, "holds further grades, but for no further technique", key)
    # A column of controls without grades is only a remark, unless its heading numbers it.
    groups = [
        group
        for group in groups
        if group.keys() & _GRADES or _FURTHER.search(table.heading(group["detection_method"]))
    ]
    labels = {column.key: column.label for column in _COLUMNS}
    for number, group in enumerate(groups, 2):
        table.uses |= {index: f"{labels[key]}, technique {number}" for key, index in group.items()}
        place = table.name_column(group["detection_method"])
        table.notes.append(f"Each technique in {place} became a row of its own.")
    return groups


def ask_about_component(table: Table) -> None:
    """Without components, a column of text before the failure modes is likely to name them."""
    if table.has("component"):
        return
    for index in table.spare_columns():
        before = index < table.mapping["failure_mode"] and table.heading(index)
        wordy = any(re.search(r"[^\W\d]{3}", text) for text in table.texts(index))
        if before and wordy and not is_identifier(table.heading(index)):
            raise table.ask_about(index, "may name the components", "component")


def _grade_named_in(table: Table, index: int) -> str | None:
    """As in "Revised DET", above numbers."""
    words = words_of(table.heading(index))
    return next((key for key in _GRADES if key in words and table.holds_numbers(index)), None)
