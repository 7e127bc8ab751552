"""How a repair can turn out, and how likely each outcome is, in words."""

from typing import Any

from elicitation.interviews.kinds import NAME, number
from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.grid_tables import grid_table
from elicitation.interviews.rules.grids import Grid
from elicitation.interviews.rules.paging import part_of
from elicitation.interviews.rules.repair_odds import (
    drop_unused_odds,
    likelihood,
    odds_notes,
    resolve,
)
from elicitation.interviews.rules.rule_findings import anchor_for, findings_about
from elicitation.interviews.rules.transition_times import SETS_A_PAGE
from elicitation.interviews.set_editor import set_editor
from elicitation.interviews.sheet import Action, Confirmation, Input, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base, Scale, SetRow, StateRow
from elicitation.studies.rows import StudyRows, read
from wearwise.formatting import count

AS_LIKELY_AS_NOT = [0.25, 0.5, 0.75]


def outcomes_of(rows: StudyRows, state: StateRow) -> list[StateRow | None]:
    """All that a repair could lead to, from best to worst. None is "unchanged"."""
    after = rows.states.index(state) + 1
    return [*rows.states[:after], None, *rows.states[after:]]


def name_outcome(state: StateRow, outcome: StateRow | None) -> str:
    if outcome is None:
        return "No change"
    if outcome == state:
        return f"Back to the start of “{state.name}”"
    return f"{'Back' if outcome.position < state.position else 'On'} to “{outcome.name}”"


def repair_card(sheet: Sheet, state: StateRow) -> dict[str, Any]:
    """The context of interviews/rules/repair.html."""
    rows = sheet.rows
    conclusions = Conclusions(
        "Likelihood",
        likelihood(rows),
        rows.likelihoods,
        value_of=lambda row: str(row.pk),
        resolve=resolve,
        tidy=drop_unused_odds,
        placeholder="Does not happen",
    )
    grids = [Grid(rows, Base.REPAIR, state, outcome) for outcome in outcomes_of(rows, state)]
    has_rules = any(grid.rules for grid in grids)
    return {
        "state": state,
        "anchor": anchor_for(Base.REPAIR, state),
        "is_repaired": read(state, "action") == "repair",
        "has_rules": has_rules,
        "odds_notes": list(odds_notes(sheet, grids)),
        "outcomes": [
            _described(grid)
            | {"grid": grid_table(sheet, grid, conclusions), "remove": _remove(sheet, grid)}
            for grid in grids
            if grid.is_begun
        ],
        "possible": [
            _described(grid) | {"add": _add(sheet, grid)} for grid in grids if not grid.is_begun
        ],
        "findings": lambda: findings_about(sheet, Base.REPAIR, state) if has_rules else [],
    }


def likelihood_words(sheet: Sheet) -> dict[str, Any]:
    rows = sheet.rows
    part = part_of(sheet, "likelihood-words", len(rows.likelihoods), SETS_A_PAGE)
    return {
        "part": part,
        "editor": set_editor(
            sheet,
            "likelihood-sets",
            rows.likelihoods[part.span],
            axis="Likelihood",
            extent=(0, 1),
            corner=number(),
            linear_in=[factor.name for factor in rows.repair_factors],
        ),
        "add": sheet.action(
            "add-likelihood",
            "Add word",
            lambda edit, name: edit.add(
                SetRow(name=name, scale=Scale.LIKELIHOOD, shape=AS_LIKELY_AS_NOT)
            ),
            inputs=[Input("name", "Another word", NAME, "e.g. Fifty-fifty")],
        ),
    }


def _described(grid: Grid) -> dict[str, str]:
    if grid.outcome is None:
        verdict, tone = "No effect", "neutral"
    elif grid.outcome.position > grid.state.position:
        verdict, tone = "Worse", "danger"
    else:
        verdict, tone = "Better", "success"
    return {"name": name_outcome(grid.state, grid.outcome), "verdict": verdict, "tone": tone}


def _add(sheet: Sheet, grid: Grid) -> Action:
    name = name_outcome(grid.state, grid.outcome)

    def run(edit: Edit) -> None:
        grid.ask_about(edit, grid.factors)
        edit.record(f"Added an outcome of repairing “{grid.state.name}”: {name}")

    return sheet.action(f"{grid.key}-add", name, run, subject=f"outcome for {grid.state.name}")


def _remove(sheet: Sheet, grid: Grid) -> Action:
    name = name_outcome(grid.state, grid.outcome)
    loss = f"{count(len(grid.rules), 'rule')} will be deleted too."
    question = Confirmation(f"Delete this outcome: {name}?", [loss], "Delete")

    def run(edit: Edit) -> None:
        grid.ask_about(edit, None)
        edit.delete_rules(grid.rules)
        edit.record(f"Deleted an outcome of repairing “{grid.state.name}”: {name}")

    return sheet.action(
        f"{grid.key}-delete",
        "Delete",
        run,
        subject=grid.title,
        icon="trash",
        confirm=lambda: question if grid.rules else None,
    )
