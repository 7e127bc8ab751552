"""A transition time given by comparison with another cell: "half that", "same as mineral"."""

from collections.abc import Iterator
from typing import Any

from elicitation.interviews.rules.grids import Grid, Levels, ids_of
from elicitation.studies.models import RuleRow, SetRow
from wearwise.clock import Clock
from wearwise.formatting import significant
from wearwise.phrases import Unclear
from wearwise.phrases.loose_comparisons import read_comparison
from wearwise.phrases.measures import figure
from wearwise.phrases.reader import understood
from wearwise.phrases.relative import Relative
from wearwise.phrases.rereading import top_of
from wearwise.phrases.units import length_of
from wearwise.text import quoted

_UNITS = ("year", "month", "week", "day", "hour")


def compared_time(said: str, grid: Grid, cell: Levels) -> tuple[SetRow, Relative] | None:
    """The time that the words compare this cell with, and how. None if they compare nothing."""
    rows = grid.rows
    cells: dict[str, tuple[Grid, Levels]] = {
        state.name: (Grid(rows, grid.base, state), cell) for state in rows.states
    }
    alike: set[str] = set()
    for own in cell:
        for level in rows.levels(rows.factor_of(own)):
            if level != own:
                # Two factors may each have a level "High".
                alike.update([level.name] if level.name in cells else [])
                cells[level.name] = grid, [level if one == own else one for one in cell]
    del cells[grid.state.name]
    relative = read_comparison(said, rows.clock, list(cells))
    if relative is None:
        return None
    if relative.reference in alike:
        raise Unclear(f"More than one level or state is named {quoted(relative.reference or '')}.")
    if relative.reference:
        other = _rule_at(*cells[relative.reference])
    else:
        other = _rule_before(grid, cell, relative.points_to == "new")
    if other is None:
        raise Unclear(
            f"{quoted(said)} refers to a time that has not been given yet. Give that one first.",
            form="length",
        )
    return rows.sets[other.then_id], relative


def _rule_at(grid: Grid, cell: Levels) -> RuleRow | None:
    return grid.cell_rules.get(ids_of(cell)) or next(iter(grid.others_at(cell)), None)


def _rule_before(grid: Grid, cell: Levels, when_new: bool) -> RuleRow | None:
    """That of the cell before this one as the grid is read, or of this cell in the state before."""
    cells = grid.cells_within([])
    keys = [ids_of(one) for one in cells]
    if not when_new and ids_of(cell) in keys[1:]:
        return _rule_at(grid, cells[keys.index(ids_of(cell)) - 1])
    earlier = grid.rows.states[: grid.rows.states.index(grid.state)]
    state = earlier[0 if when_new else -1] if earlier else None
    return _rule_at(Grid(grid.rows, grid.base, state), cell) if state else None


def names_for(shape: Any, model: str, clock: Clock) -> Iterator[str]:
    """Names that read as this time, so that it follows a change of calendar as `model` does."""
    grain = next((reading.grain for reading in understood("time", model, clock)), None)
    low, high = top_of(shape)
    sizes = {unit: length_of(unit, clock) or 1 for unit in _UNITS}
    fitting = (unit for unit, size in sizes.items() if size <= (grain or high))
    unit = (
        "operation" if clock.kind == "operations" and grain in (1, None) else next(fitting, "hour")
    )
    ends = dict.fromkeys(figure(significant(end / sizes.get(unit, 1), 3)) for end in (low, high))
    noun = unit if list(ends) == ["1"] else f"{unit}s"
    for opening in ("", "about ", "roughly ", "around ", "approximately "):
        name = f"{opening}{' to '.join(ends)} {noun}"
        yield (
            name
            if len(understood("time", name, clock)) == 1
            else name.replace(noun, f"working {noun}")
        )
