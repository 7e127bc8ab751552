"""The usual way through the ageing interview.

The expert gives one time for each state in normal conditions, then the effect of each factor by
itself, and then checks the few derived combinations that matter most.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from elicitation.interviews.kinds import choice
from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.deriving import say_time
from elicitation.interviews.rules.effects import effect_lines, settle_normal
from elicitation.interviews.rules.grid_actions import switch, when
from elicitation.interviews.rules.grid_tables import answer_cell
from elicitation.interviews.rules.grids import Grid, Levels, ageing_grids
from elicitation.interviews.rules.rule_findings import anchor_for
from elicitation.interviews.rules.transition_times import confirm_time
from elicitation.interviews.sheet import Action, Field, Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import FactorRow, RuleRow, SetRow
from elicitation.studies.places import anchor_of
from elicitation.studies.rows import read
from wearwise.readback.priorities import rules_to_check
from wearwise.study.regions import peak_of

CHECKS = 3


def short_path(sheet: Sheet, conclusions: Conclusions) -> dict[str, Any]:
    """The context of interviews/rules/short_path.html."""
    rows, grids = sheet.rows, ageing_grids(sheet.rows)
    factors = [factor for factor in rows.factors if rows.normal_level(factor)]
    has_effects = any(read(factor, "effects") for factor in factors)
    by_state = {grid.state.pk: grid for grid in grids}
    is_wanted = not sheet.wanted or "-check-" in sheet.wanted  # since it examines the whole study
    places = rules_to_check(sheet.draft, CHECKS) if has_effects and is_wanted else []
    chosen = [rows.ageing_rules[place] for place in places]
    effects = [
        {
            "id": key_of(factor, "effects"),
            "anchor": anchor_of((*rows.location_of(factor), "effects")),
            "factor": factor,
            "switches": [_switch(sheet, grid, factor) for grid in grids],
            **effect_lines(sheet, grids, factor, conclusions),
        }
        for factor in factors
    ]
    return {
        "normals": [_normal_level(sheet, grids, factor) for factor in factors],
        "times": [_normal_time(sheet, grid, conclusions) for grid in grids],
        "effects": effects,
        "lacks_effects": any(not one["field"].value for each in effects for one in each["lines"]),
        "checks": [_check(sheet, by_state[rule.state_id], rule, conclusions) for rule in chosen],
        "is_variation_known": all(read(factor, "process") for factor in factors),
    }


def _normal_level(sheet: Sheet, grids: list[Grid], factor: FactorRow) -> Field:
    rows = sheet.rows
    old = rows.normal_level(factor)
    assert old is not None

    def write(edit: Edit, level_id: str) -> None:
        new = rows.sets[int(level_id)]
        for grid in (grid for grid in grids if factor in grid.axes):
            _move_answers(edit, grid, old, new)
        edit.set(factor, ("effects", new.name), None)
        edit.set(factor, ["normal"], new.name)
        if read(factor, "range"):
            edit.set(factor, ["nominal"], peak_of(rows.fields_of(factor), new.name))

    levels = choice({str(level.pk): level.name for level in rows.levels(factor)})
    return sheet.custom(
        key_of(factor, "normal"),
        factor.name,
        replace(levels, required=True),
        str(old.pk),
        write,
        subject="in normal conditions",
        location=(*rows.location_of(factor), "normal"),
    )


def _move_answers(edit: Edit, grid: Grid, old: SetRow, new: SetRow) -> None:
    """The times on the short path were given for normal conditions, whichever level that is."""
    said = [
        level
        for factor in grid.axes
        for level in grid.rows.levels(factor)
        if factor.pk != old.factor_id and read(factor, "effects", level.name, "state") == grid.title
    ]
    for cell in (grid.normal_cell(), *(grid.normal_cell(but=level) for level in said)):
        if rule := grid.own_rule(cell):
            grid.remove(edit, [rule])
            moved = [new if level == old else level for level in cell]
            grid.fill(edit, [moved], grid.rows.sets[rule.then_id], rule.words)


def _normal_time(sheet: Sheet, grid: Grid, conclusions: Conclusions) -> dict[str, Any]:
    cell = grid.normal_cell()

    def write(edit: Edit, said: str | None) -> None:
        answer_cell(edit, said, grid=grid, cell=cell, conclusions=conclusions)
        settle_normal(edit)

    line = _line(sheet, grid, cell, conclusions, f"{grid.key}-normal", "Normally lasts", write)
    following = sheet.rows.states[sheet.rows.states.index(grid.state) + 1]
    anchor = anchor_for(grid.base, grid.state)
    return line | {"state": grid.state, "following": following, "anchor": anchor}


def _check(sheet: Sheet, grid: Grid, rule: RuleRow, conclusions: Conclusions) -> dict[str, Any]:
    cell = sheet.rows.conditions(rule)
    key = "-".join([grid.key, "check", *(str(level.pk) for level in cell)])
    write = partial(answer_cell, grid=grid, cell=cell, conclusions=conclusions)
    subject = f"{grid.title}{when(sheet.rows, cell)}"
    line = _line(sheet, grid, cell, conclusions, key, "Really lasts", write, subject)
    line |= {"state": grid.state, "when": when(sheet.rows, cell).removeprefix(", ")}
    if not rule.derived:
        return line
    time = say_time(sheet.rows.sets[rule.then_id].shape, sheet.clock)

    def confirm(edit: Edit) -> None:
        confirm_time(edit, grid, cell, sheet.rows.sets[rule.then_id])
        edit.record(f"The expert confirmed the derived time ({subject}): “{time}”")

    fits = sheet.action(f"{key}-fits", "That fits", confirm, subject=subject, guard=time)
    return line | {"derived": time, "fits": fits}


def _line(
    sheet: Sheet,
    grid: Grid,
    cell: Levels,
    conclusions: Conclusions,
    key: str,
    label: str,
    write: Any,
    subject: str = "",
) -> dict[str, Any]:
    rule = grid.own_rule(cell)
    then = sheet.rows.sets[rule.then_id] if rule else None
    field = sheet.custom(
        key,
        label,
        conclusions.kind,
        conclusions.value_of(then) if then else None,
        write,
        subject=subject or grid.title,
        placeholder="Or how long?" if subject else "e.g. 4 to 5 years",
    )
    return {"field": field, "reading": conclusions.readings.get(then.pk, "") if then else ""}


def _switch(sheet: Sheet, grid: Grid, factor: FactorRow) -> dict[str, Action | bool]:
    """The grid's own switch for this factor, under the state's name."""
    matters, action = factor in grid.axes, switch(sheet, grid, factor)
    subject = f"{'depends' if matters else 'does not depend'} on {factor.name}"
    action = replace(action, key=f"{action.key}-short", label=grid.title, subject=subject)
    sheet.controls[action.key] = action
    return {"action": action, "matters": matters}
