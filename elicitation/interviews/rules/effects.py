"""The effect of one factor by itself: how long a state lasts at each level but the normal one."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from elicitation.interviews.kinds import bounded
from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.deriving import normal_shape, say_time
from elicitation.interviews.rules.grid_tables import answer_cell
from elicitation.interviews.rules.grids import Grid, ids_of
from elicitation.interviews.sheet import Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import FactorRow, SetRow
from elicitation.studies.rows import read
from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.phrases import Unclear
from wearwise.phrases.loose_comparisons import read_comparison
from wearwise.readback.ageing_sentences import describe_ratio
from wearwise.study.effects import stretched


def effect_lines(
    sheet: Sheet, grids: list[Grid], factor: FactorRow, conclusions: Conclusions
) -> dict[str, Any]:
    """A field for each level, asked about the first state that depends on the factor."""
    normal = sheet.rows.normal_level(factor)
    depending = [grid for grid in grids if factor in grid.axes]
    lines = [
        _Effect(sheet, depending, factor, level, conclusions).line()
        for level in sheet.rows.levels(factor)
        if level != normal and depending
    ]
    shape = normal_shape(depending[0]) if depending else None
    return {
        "lines": lines,
        "normal": normal,
        "state": depending[0].state if depending else None,
        "usual": "" if shape is None else say_time(shape, sheet.clock),
    }


def settle_normal(edit: Edit) -> None:
    """Once answers rest on the normal levels, these no longer follow the nominal values."""
    for factor in edit.rows.factors:
        if (level := edit.rows.normal_level(factor)) and read(factor, "normal") != level.name:
            edit.set(factor, ["normal"], level.name)


@dataclass
class _Effect:
    sheet: Sheet
    grids: list[Grid]
    """Those of the states that depend on the factor."""
    factor: FactorRow
    level: SetRow
    conclusions: Conclusions

    def line(self) -> dict[str, Any]:
        effect = self._stored
        field = self.sheet.custom(
            key_of(self.level, "effect"),
            f"If {self.level.name}",
            self.conclusions.kind,
            (effect.get("words") or describe_ratio(effect.get("ratio"))) if effect else None,
            self._write,
            subject=self.factor.name,
            placeholder="e.g. half that",
            location=(*self.sheet.rows.location_of(self.factor), "effects", self.level.name),
        )
        return {"field": field, "reading": self._reading() if effect.get("ratio") else ""}

    @property
    def _stored(self) -> dict[str, Any]:
        return read(self.factor, "effects", self.level.name) or {}

    @property
    def _said_of(self) -> Grid | None:
        """The state for which the effect was given as a time."""
        return next((grid for grid in self.grids if grid.title == self._stored.get("state")), None)

    def _reading(self) -> str:
        grid, ratio = self._said_of or self.grids[0], self._stored["ratio"]
        told = describe_ratio(ratio).capitalize()
        if grid is not self.grids[0]:
            return f"{told}, as said of “{grid.title}”"
        rule = grid.cell_rules.get(ids_of(grid.normal_cell(but=self.level)))
        if rule is None or self._said_of or not rule.derived:
            return told
        return f"{told}: {say_time(grid.rows.sets[rule.then_id].shape, self.sheet.clock)}"

    def _write(self, edit: Edit, said: str | None) -> None:
        effect, time = self._read(said) if said else (None, None)
        grid, before = self.grids[0], self._said_of
        answer = partial(answer_cell, edit, conclusions=self.conclusions)
        if before and not (time and before is grid):
            answer(None, grid=before, cell=before.normal_cell(but=self.level))
        if time:
            try:
                answer(time, grid=grid, cell=grid.normal_cell(but=self.level))
            except Unclear as error:
                if error.offers:
                    raise
                message = f"{error} Or compare: “half that”, “20 % longer”."
                raise Unclear(message, pieces=error.pieces, form=error.form) from error
        settle_normal(edit)
        edit.set(self.factor, ("effects", self.level.name), effect)

    def _read(self, said: str) -> tuple[dict[str, Any], str | None]:
        """The effect and, if it was given as a time, the words for that time."""
        rows, clock, grid = self.sheet.rows, self.sheet.clock, self.grids[0]
        others = [level.name for level in rows.levels(self.factor) if level != self.level]
        relative = read_comparison(said, clock, others)
        ratio = self._ratio_of(relative.reference) if relative else 1
        if relative and relative.points_to in ("before", "new"):
            raise InputError("Compare it with normal conditions, or name the level that is meant.")
        if relative and not relative.offset:
            ratio = bounded(significant(ratio * relative.factor, 6), positive=True)
            return {"ratio": ratio, "words": said}, None
        normal = normal_shape(grid)
        if normal is None:
            raise InputError(
                f"First say how long “{grid.title}” lasts in normal conditions, or compare: "
                "“half that”, “20 % longer”."
            )
        time = say_time(relative.apply(stretched(normal, ratio)), clock) if relative else said
        # `keep_derived` works the ratio out from the cell, now and whenever either time changes.
        return {"words": said, "state": grid.title}, time

    def _ratio_of(self, name: str | None) -> float:
        normal = self.sheet.rows.normal_level(self.factor)
        if name is None or (normal and name == normal.name):
            return 1
        if ratio := read(self.factor, "effects", name, "ratio"):
            return float(ratio)
        raise InputError(f"First give the effect of “{name}”, to which this refers.")
