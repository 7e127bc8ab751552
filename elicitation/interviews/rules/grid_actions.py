"""What changes many cells of a grid at once: leaving out a factor, and filling in bulk."""

from dataclasses import replace
from typing import Any

from elicitation.interviews.kinds import choice
from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.grids import Grid, Levels
from elicitation.interviews.saving import RefusedInput
from elicitation.interviews.sheet import Action, Confirmation, Input, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import FactorRow
from elicitation.studies.rows import StudyRows
from wearwise.errors import InputError
from wearwise.formatting import count, listing

# In cells.
WORTH_FILLING = 4
MODES = choice(
    {
        "empty": "Fill the empty cells",
        "all": "Overwrite the cells",
        "span": "Replace them by one rule",
    }
)


def when(rows: StudyRows, levels: Levels) -> str:
    """Such as ", if Solids is Light and Temperature is Cool", to follow a grid's title."""
    conditions = [f"{rows.factor_of(level).name} is {level.name}" for level in levels]
    return f", if {listing(conditions)}" if conditions else ""


def grid_actions(sheet: Sheet, grid: Grid, conclusions: Conclusions) -> dict[str, Any]:
    return {
        "factors": [
            {
                "name": factor.name,
                "matters": factor in grid.axes,
                "switch": switch(sheet, grid, factor),
            }
            for factor in grid.factors
        ],
        "fill": _fill(sheet, grid, conclusions) if grid.size >= WORTH_FILLING else None,
    }


def switch(sheet: Sheet, grid: Grid, factor: FactorRow) -> Action:
    """The button that makes the factor matter in this grid, or leaves it out."""
    return (_ignore if factor in grid.axes else _heed)(sheet, grid, factor)


def _switch_key(grid: Grid, factor: FactorRow) -> str:
    """The same both ways, so that the button keeps the focus. Its guard tells the two apart."""
    return f"{grid.key}-switch-{factor.pk}"


def _ignore(sheet: Sheet, grid: Grid, factor: FactorRow) -> Action:
    def run(edit: Edit) -> None:
        grid.ignore(edit, factor)
        edit.record(f"“{grid.title}” does not depend on “{factor.name}”")

    def confirm() -> Confirmation | None:
        if not (lost := grid.lost_by_ignoring(factor)):
            return None
        first = grid.levels_kept_first(factor)[0].name
        return Confirmation(
            f"Leave “{factor.name}” out of “{grid.title}”?",
            [
                f"The answers differ with {factor.name}, so {count(len(lost), 'answer')} "
                "will be lost.",
                f"Those for “{first}” (or the first level answered) will stand for all its levels.",
            ],
            "Leave it out",
        )

    return sheet.action(
        _switch_key(grid, factor),
        "Does not depend on this",
        run,
        subject=f"{grid.title}: {factor.name}",
        confirm=confirm,
        guard=True,
    )


def _heed(sheet: Sheet, grid: Grid, factor: FactorRow) -> Action:
    def run(edit: Edit) -> None:
        grid.heed(edit, factor)
        edit.record(f"“{grid.title}” depends on “{factor.name}”")

    subject = f"{grid.title}: {factor.name}"
    return sheet.action(_switch_key(grid, factor), "Matters", run, subject=subject, guard=False)


def _fill(sheet: Sheet, grid: Grid, conclusions: Conclusions) -> Action:
    rows = grid.rows

    def run(edit: Edit, answer: str, mode: str | None, **chosen: str | None) -> None:
        selection = [rows.sets[int(level_id)] for level_id in chosen.values() if level_id]
        replaced = [rows.sets[rule.then_id] for rule in grid.rules_within(selection)]
        try:
            then, words = conclusions.resolve(edit, answer)
        except InputError as error:
            raise RefusedInput(str(error), "answer") from None
        if mode == "span":
            grid.span(edit, selection, then, words)
            done = "one rule"
        else:
            cells = _cells_to_fill(grid, selection, overwrite=mode == "all")
            grid.fill(edit, cells, then, words)
            done = count(len(cells), "cell")
        edit.record(
            f"{conclusions.label} ({grid.title}{when(rows, selection)}): “{then.name}”, in {done}"
        )
        conclusions.tidy(edit, replaced)

    selects = [
        Input(
            f"level{number}",
            factor.name,
            choice({str(level.pk): level.name for level in rows.levels(factor)}),
            "Any",
        )
        for number, factor in enumerate(grid.axes, 1)
    ]
    kind = replace(conclusions.kind, required=True)
    answer = Input(
        "answer", conclusions.label, kind, "" if kind.options else conclusions.placeholder
    )
    return sheet.action(
        f"{grid.key}-fill",
        "Fill",
        run,
        inputs=[*selects, answer, Input("mode", "How", MODES)],
        subject=grid.title,
        guard=grid.content,
    )


def _cells_to_fill(grid: Grid, selection: Levels, overwrite: bool) -> list[Levels]:
    """A cell that only a wider rule answers is left to that rule."""
    cells = [
        cell
        for cell in grid.cells_within(selection)
        if (overwrite if grid.own_rule(cell) else not grid.others_at(cell))
    ]
    if cells:
        return cells
    if overwrite:
        raise RefusedInput("A wider rule answers those cells. Change it, or split it.", "mode")
    raise RefusedInput("None of those cells is empty. Choose “Overwrite the cells”.", "mode")
