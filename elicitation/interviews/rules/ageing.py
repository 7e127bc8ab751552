"""Interview 3: how long each state lasts, what the factors do to that, and how units differ."""

from collections.abc import Callable
from functools import cache
from typing import Any

from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.grid_tables import grid_table
from elicitation.interviews.rules.grids import Grid, is_on_short_path
from elicitation.interviews.rules.operators import operator_fields
from elicitation.interviews.rules.paging import address, states_shown
from elicitation.interviews.rules.rule_findings import anchor_for, findings_about
from elicitation.interviews.rules.short_path import short_path
from elicitation.interviews.rules.spreads import spread_lines
from elicitation.interviews.rules.time_words import time_words
from elicitation.interviews.rules.transition_times import time_conclusions
from elicitation.interviews.sheet import Action, Confirmation, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base
from wearwise.formatting import count
from wearwise.study import limits
from wearwise.study.checks.reversals import Reversal, reversals_in

MOST_CELLS_COUNTED = 50_000


def build(sheet: Sheet) -> dict[str, Any]:
    states, is_short = sheet.rows.states, is_on_short_path(sheet.rows)
    conclusions = time_conclusions(sheet)
    grids = [Grid(sheet.rows, Base.AGEING, state) for state in states]
    shown = states_shown(sheet, Base.AGEING, states[:-1])
    reversals = cache(lambda: reversals_in(sheet.draft))
    blend, *operators = operator_fields(sheet, Base.AGEING)
    return {
        "short": short_path(sheet, conclusions) if is_short and states[1:] else None,
        "shows_grids": bool(sheet.query.keys() - {"part"}),
        "has_reversals": lambda: bool(reversals()),
        "spreads": spread_lines(sheet),
        "words": conclusions.sets,
        "blend": blend,
        "tabs": lambda: [
            {
                "name": grid.title,
                "url": address(sheet, "grids", {"state": grid.state.pk}),
                "is_current": grid.state in shown,
                "note": _answered(grid),
                "has_reversal": any(one.state == grid.title for one in reversals()),
            }
            for grid in (grids[:-1] if len(shown) < len(grids) - 1 else [])
        ],
        "cards": [
            _card(sheet, grids, index, conclusions, reversals)
            for index, state in enumerate(states)
            if state in shown
        ],
        "stranded": _stranded(sheet, grids[-1]) if grids and grids[-1].rules else None,
        "times": time_words(sheet),
        "operators": operators,
    }


def _card(
    sheet: Sheet,
    grids: list[Grid],
    index: int,
    conclusions: Conclusions,
    reversals: Callable[[], list[Reversal]],
) -> dict[str, Any]:
    grid = grids[index]
    own = cache(lambda: [one for one in reversals() if one.state == grid.state.name])
    before = grids[index - 1].rules if index else []
    may_copy = len(before) > 1 and not (grid.rules or any(rule.derived for rule in before))
    return {
        "index": index,
        "anchor": anchor_for(Base.AGEING, grid.state),
        "state": grid.state,
        "following": grids[index + 1].state,
        "answered": lambda: _answered(grid),
        "grid": grid_table(sheet, grid, conclusions),
        "copy": _copy(sheet, grid, grids[index - 1]) if may_copy else None,
        # An empty grid says for itself that it wants answers.
        "findings": lambda: findings_about(sheet, Base.AGEING, grid.state) if grid.rules else [],
        "reversals": own,
        "reversed_rules": lambda: {place for one in own() for place in one.rules},
    }


def _answered(grid: Grid) -> str:
    if grid.size * len(grid.other_rules) > MOST_CELLS_COUNTED or grid.size > limits.RULES:
        return count(len(grid.rules), "rule")
    if derived := sum(rule.derived for rule in grid.rules):
        said = grid.count_answered() - derived
        return f"{said:,} answered and {derived:,} derived, of {grid.size:,}"
    return f"{grid.count_answered():,} of {grid.size:,} answered"


def _copy(sheet: Sheet, grid: Grid, before: Grid) -> Action:
    def run(edit: Edit) -> None:
        grid.copy_from(edit, before)
        edit.record(f"Copied the transition times of “{before.title}” to “{grid.title}”")

    label = f"Start from the answers for “{before.title}”"
    return sheet.action(f"{grid.key}-copy", label, run, subject=grid.title)


def _stranded(sheet: Sheet, last: Grid) -> Action:
    """Rules that a state brought along when it was moved to the end."""
    rules = count(len(last.rules), "rule")

    def run(edit: Edit) -> None:
        edit.delete_rules(last.rules)
        edit.record(f"Deleted {rules} of the last state, “{last.title}”")

    return sheet.action(
        "delete-stranded",
        "Delete its rules",
        run,
        confirm=lambda: Confirmation(f"Delete {rules} of “{last.title}”?", [], "Delete"),
    )
