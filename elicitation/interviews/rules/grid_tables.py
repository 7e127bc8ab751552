"""A grid as a table of answers, with the rules that fit no one cell listed under it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice, product
from typing import Any

from elicitation.interviews.kinds import SENTENCE
from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.grid_actions import grid_actions, when
from elicitation.interviews.rules.grids import Grid, Levels, ids_of
from elicitation.interviews.rules.paging import address, part_of
from elicitation.interviews.sheet import Confirmation, Sheet, Write, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import RuleRow
from wearwise.documents import colour
from wearwise.documents.palette import GREY

MOST_COLUMNS = 5
CELLS_A_PAGE = 100
RULES_A_PAGE = 30


def grid_table(sheet: Sheet, grid: Grid, conclusions: Conclusions) -> dict[str, Any]:
    """The context of interviews/rules/grid.html."""
    return _Table(sheet, grid, conclusions).context() | grid_actions(sheet, grid, conclusions)


def answer_cell(
    edit: Edit, said: str | None, *, grid: Grid, cell: Levels, conclusions: Conclusions
) -> None:
    """Give the cell the expert's answer or, for None, take that back."""
    rule = grid.own_rule(cell)
    replaced = [grid.rows.sets[rule.then_id]] if rule else []
    if said is not None:
        grid.fill(edit, [cell], *conclusions.resolve_in(edit, said, grid, cell))
    elif rule:
        grid.remove(edit, [rule])
    conclusions.tidy(edit, replaced)


@dataclass
class _Table:
    sheet: Sheet
    grid: Grid
    conclusions: Conclusions

    def context(self) -> dict[str, Any]:
        sheet, grid, levels = self.sheet, self.grid, self.sheet.rows.levels
        down = list(grid.axes)
        across = down.pop() if down and len(levels(down[-1])) <= MOST_COLUMNS else None
        columns = [(level,) for level in levels(across)] if across else [()]
        row_count = math.prod(len(levels(factor)) for factor in down)
        rows = part_of(sheet, f"{grid.key}-rows", row_count, CELLS_A_PAGE // len(columns))
        others = part_of(sheet, f"{grid.key}-others", len(grid.other_rules), RULES_A_PAGE)
        heads = islice(product(*map(levels, down)), rows.span.start, rows.span.stop)
        return {
            "key": grid.key,
            "title": grid.title,
            "label": self.conclusions.label,
            "down": down,
            "across": across,
            "columns": levels(across) if across else [],
            "rows": [
                {
                    "levels": head,
                    "begins_group": len(head) > 1 and head[-1] == levels(down[-1])[0],
                    "cells": [self._cell((*head, *column)) for column in columns],
                }
                for head in heads
            ],
            "rows_part": rows,
            "others": [self._other(rule) for rule in grid.other_rules[others.span]],
            "others_part": others,
            "has_rules": bool(grid.rules),
            "edits_words": self._edits_words,
            "words_url": address(
                sheet, f"{grid.key}-rows", {"words": None if self._edits_words else grid.key}
            ),
        }

    @property
    def _edits_words(self) -> bool:
        return self.sheet.query.get("words") == self.grid.key

    @cached_property
    def _places(self) -> Mapping[int, int]:
        return {rule.id: n for n, rule in enumerate(self.sheet.rows.rules_of(self.grid.base))}

    @cached_property
    def _colours(self) -> Mapping[int, str]:
        return {row.pk: colour(n) for n, row in enumerate(self.conclusions.sets)}

    def _cell(self, cell: Levels) -> dict[str, Any]:
        grid = self.grid
        key = "-".join([grid.key, "cell", *map(str, sorted(ids_of(cell)))])
        if self.sheet.wanted not in ("", key) and not self._edits_words:
            return {}
        rule = grid.cell_rules.get(ids_of(cell))
        others = [grid.rows.sets[other.then_id].name for other in grid.others_at(cell)]
        write = partial(answer_cell, grid=grid, cell=cell, conclusions=self.conclusions)
        answer = {} if others and not rule else self._answer(key, cell, rule, write)
        return answer | {"others": list(dict.fromkeys(others))}

    def _other(self, rule: RuleRow) -> dict[str, Any]:
        sheet, grid = self.sheet, self.grid
        levels, then = grid.rows.conditions(rule), grid.rows.sets[rule.then_id]
        name = f"rule {self._places[rule.pk] + 1}"
        described = f"{name} ({grid.title}{when(grid.rows, levels)}: “{then.name}”)"

        def delete(edit: Edit) -> None:
            grid.remove(edit, [rule])
            edit.record(f"Deleted {described}")

        def split(edit: Edit) -> None:
            grid.split(edit, rule)
            edit.record(f"Split {described} into its cells")

        def write(edit: Edit, value: str | None) -> None:
            if value is None:
                grid.remove(edit, [rule])
            else:
                edit.conclude([rule], *self.conclusions.resolve(edit, value))
            self.conclusions.tidy(edit, [then])

        is_wide = len(levels) < len(grid.axes)
        return self._answer(key_of(rule), levels, rule, write, suffix=f", {name}") | {
            "when": when(grid.rows, levels).removeprefix(", if "),
            "is_wide": is_wide,
            "split": is_wide
            and sheet.action(key_of(rule, "split"), "Split into cells", split, subject=name),
            "delete": sheet.action(
                key_of(rule, "delete"),
                "Delete",
                delete,
                subject=name,
                icon="trash",
                confirm=lambda: Confirmation(f"Delete {described}?", [], "Delete"),
            ),
        }

    def _answer(
        self, key: str, levels: Levels, rule: RuleRow | None, write: Write, suffix: str = ""
    ) -> dict[str, Any]:
        """The context of interviews/rules/cell.html."""
        sheet, grid, conclusions = self.sheet, self.grid, self.conclusions
        subject = f"{grid.title}{when(grid.rows, levels)}{suffix}"
        then = grid.rows.sets[rule.then_id] if rule else None
        location = (str(grid.base), "rules", self._places[rule.pk]) if rule else ()
        # A derived time is a placeholder, so that typing overrides it and clearing restores it.
        derived = (
            conclusions.readings.get(then.pk, then.name) if then and rule and rule.derived else ""
        )
        answer: dict[str, Any] = {
            "field": sheet.custom(
                key,
                conclusions.label,
                conclusions.kind,
                conclusions.value_of(then) if then and not derived else None,
                write,
                subject=subject,
                location=location,
                placeholder=derived or conclusions.placeholder,
            )
        }
        if not (rule and then):
            return answer
        if derived:
            return answer | {"is_derived": True}
        if self._edits_words:
            answer["words_field"] = sheet.custom(
                key_of(rule, "words"),
                "The expert’s words",
                SENTENCE,
                rule.words or None,
                lambda edit, words: edit.set(rule, ["words"], words),
                subject=subject,
            )
        return answer | {
            "place": self._places[rule.pk],
            "colour": self._colours.get(then.pk, GREY),
            "reading": conclusions.readings.get(then.pk, ""),
            "words": "" if rule.words.casefold() == then.name.casefold() else rule.words,
        }
