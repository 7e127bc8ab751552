"""Fills the ageing grids from the times in normal conditions and the effect of each factor.

A derived rule is an ordinary rule with a mark. It follows the answers that it comes from, until
the expert gives its cell an answer of its own.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from elicitation.interviews.rules.grids import Grid, Levels, ageing_grids, check_room, ids_of
from elicitation.interviews.rules.transition_times import RANGE, range_in_step
from elicitation.studies.edits import Edit, NewRule
from elicitation.studies.models import Base, FactorRow, RuleRow, Scale, SetRow
from elicitation.studies.rows import StudyRows, read
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import count, number, significant
from wearwise.phrases.reader import understood
from wearwise.readback.ageing_sentences import describe_ratio
from wearwise.study import limits
from wearwise.study.effects import DERIVED, stretched
from wearwise.study.regions import corners_of, is_linear, middle_of, reach_of
from wearwise.study.terms import natural_unit, spoken

# In a larger grid the ratios are rounded more, so that many cells can share a time.
CELLS_AT_THREE_FIGURES = 40


def keep_derived(edit: Edit) -> None:
    """Bring the derived rules up to date with whatever the edit has changed."""
    rows = edit.rows
    if not edit.summary or not (
        any(read(factor, "effects") for factor in rows.factors)
        or any(rule.derived for rule in rows.ageing_rules)
        or any(row.name.startswith(DERIVED) for row in rows.times)
    ):
        return
    if not edit.is_recorded:
        edit.record(edit.summary)
    _follow_said_times(edit)
    wanted = {
        (grid.state.pk, ids_of(cell)): (grid, cell, shape)
        for grid in ageing_grids(rows)
        for cell, shape in _derived_times(grid)
    }
    stale = []
    for rule in (rule for rule in rows.ageing_rules if rule.derived):
        key = (rule.state_id, frozenset(rows.level_ids[rule.pk]))
        if key in wanted and wanted[key][2] == rows.sets[rule.then_id].shape:
            del wanted[key]
        else:
            stale.append(rule)
    _replace(edit, stale, list(wanted.values()))
    if wanted:
        edit.record(f"{count(len(wanted), 'time')} derived from the factors’ effects")
    if edit.has_changed_rules:
        _put_in_order(edit)


def _put_in_order(edit: Edit) -> None:
    """The order enters the fingerprint, so an edit that is undone must leave it as it was."""
    rows = edit.rows
    states = {state.id: place for place, state in enumerate(rows.states)}
    levels = [level.id for factor in rows.factors for level in rows.levels(factor)]
    places = {level: place for place, level in enumerate(levels)}
    edit.arrange(
        rows.ageing_rules,
        lambda rule: (
            states[rule.state_id],
            sorted(map(places.__getitem__, rows.level_ids[rule.id])),
        ),
    )
    edit.arrange(rows.times, lambda row: row.name if row.name.startswith(DERIVED) else "")


def say_time(shape: Any, clock: Clock) -> str:
    """A time's top to two figures, in words that can be typed as an answer."""
    _, low, high, _ = corners_of(shape)
    size, unit = natural_unit(low or high, clock)
    ends = [number(end / size, 2) for end in (low, high)]
    return (
        f"about {spoken(low, clock, 2)}" if ends[0] == ends[1] else f"{' to '.join(ends)} {unit}s"
    )


def normal_shape(grid: Grid) -> Any:
    """How long the state lasts in normal conditions; None while there is nothing to derive from."""
    return _said_shape(grid, grid.normal_cell())


def _said_shape(grid: Grid, cell: Levels) -> Any:
    rule = grid.own_rule(cell)
    shape = grid.rows.sets[rule.then_id].shape if rule else None
    return None if shape is None or is_linear(shape) or middle_of(shape) <= 0 else shape


def _follow_said_times(edit: Edit) -> None:
    """An effect that was given as a time is the ratio of that cell to the normal one."""
    grids = {grid.title: grid for grid in ageing_grids(edit.rows)}
    for factor in edit.rows.factors:
        for level in edit.rows.levels(factor):
            effect = read(factor, "effects", level.name)
            if not (effect and effect.get("state")):
                continue
            fresh = _effect_said(grids.get(effect["state"]), factor, level)
            if fresh is None and effect.get("ratio"):  # The cell is gone, and its ratio remains.
                fresh = {"ratio": effect["ratio"], "words": describe_ratio(effect["ratio"])}
            if fresh != effect:
                edit.set(factor, ("effects", level.name), fresh)


def _effect_said(grid: Grid | None, factor: FactorRow, level: SetRow) -> dict[str, Any] | None:
    if grid is None or factor not in grid.axes:
        return None
    cell = grid.normal_cell(but=level)
    rule, said, normal = grid.own_rule(cell), _said_shape(grid, cell), normal_shape(grid)
    if rule is None or said is None:
        return None
    held = read(factor, "effects", level.name)
    effect = held | {"words": grid.rows.sets[rule.then_id].name}
    if normal is not None:  # It may be blank for a moment, while it is being corrected.
        effect["ratio"] = significant(middle_of(said) / middle_of(normal), 6)
    # Words such as "6 months more" stay for as long as the ratio that they gave does.
    is_comparison = not understood("time", held.get("words", ""), grid.rows.clock)
    if is_comparison and held.get("words") and held.get("ratio") in (None, effect.get("ratio")):
        effect["words"] = held["words"]
    return dict(effect)


def _derived_times(grid: Grid) -> Iterator[tuple[Levels, Any]]:
    """Each cell that nobody has answered and whose every effect is known, with its time."""
    normal = normal_shape(grid)
    if normal is None:
        return
    choices = [_ratios(grid.rows, factor) for factor in grid.axes]
    size = math.prod(map(len, choices))
    check_room(size)
    figures = 3 if size <= CELLS_AT_THREE_FIGURES else 2
    for pairs in product(*choices):
        cell = [level for level, _ in pairs]
        if not (grid.own_rule(cell) or any(not r.derived for r in grid.others_at(cell))):
            ratio = significant(math.prod(ratio for _, ratio in pairs), figures)
            shape = normal if ratio == 1 else stretched(normal, ratio)
            if not limits.SMALLEST < middle_of(shape) <= reach_of([shape]) < limits.LARGEST:
                raise InputError("Together with the other effects, that gives an impossible time.")
            yield cell, shape


def _ratios(rows: StudyRows, factor: FactorRow) -> list[tuple[SetRow, float]]:
    normal = rows.normal_level(factor)
    ratios = (
        (level, 1 if level == normal else read(factor, "effects", level.name, "ratio"))
        for level in rows.levels(factor)
    )
    return [(level, ratio) for level, ratio in ratios if ratio]


def _replace(edit: Edit, stale: list[RuleRow], fresh: list[tuple[Grid, Levels, Any]]) -> None:
    rows = edit.rows
    edit.delete_rules(stale)
    used = {rule.then_id for rule in rows.ageing_rules}
    unused = [row for row in rows.times if row.name.startswith(DERIVED) and row.pk not in used]
    if not (unused or fresh):
        return
    with range_in_step(edit):
        for row in unused:
            edit.delete(row)
        rules = [
            NewRule(grid.state, cell, _time_for(edit, shape), derived=True)
            for grid, cell, shape in fresh
        ]
    if fresh:
        check_room(len(rows.ageing_rules) + len(rules))
        edit.add_rules(Base.AGEING, rules)
        # A range that was set by hand must not cut a derived time short.
        reach = reach_of(shape for *_, shape in fresh)
        if reach > (read(rows.study, *RANGE, 1) or math.inf):
            edit.set(rows.study, (*RANGE, 1), reach)


def _time_for(edit: Edit, shape: Any) -> SetRow:
    times = edit.rows.times
    if alike := [row for row in times if row.shape == shape]:
        return alike[0]
    if len(times) >= limits.TIME_SETS:
        raise InputError(
            f"That would take more than {limits.TIME_SETS} different times. "
            "Leave out the factors that matter least."
        )
    name, taken = DERIVED + say_time(shape, edit.rows.clock), {row.name.casefold() for row in times}
    names = (f"{name} ({n})" if n > 1 else name for n in range(1, len(times) + 2))
    free = next(one for one in names if one.casefold() not in taken)
    return edit.add(SetRow(name=free, scale=Scale.TIME, shape=shape))
