"""The rules of one state (for repairs, of one of its outcomes) as a grid of conditions.

A cell is a combination of one level of each factor that matters. A rule that names fewer factors
spans several cells; it is kept as it is, because one rule and its cells do not infer quite alike.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from elicitation.studies.edits import Edit, NewRule
from elicitation.studies.models import ASKED, Base, FactorRow, RuleRow, SetRow, StateRow, grid_key
from elicitation.studies.rows import StudyRows, read
from wearwise.errors import InputError
from wearwise.study import limits

Levels = Sequence[SetRow]


def ids_of(levels: Levels) -> frozenset[int]:
    return frozenset([level.id for level in levels])


def ageing_grids(rows: StudyRows) -> list["Grid"]:
    return [Grid(rows, Base.AGEING, state) for state in rows.states[:-1]]


def is_on_short_path(rows: StudyRows) -> bool:
    """Whether the ageing grids are filled from effects. Those answered cell by cell are not."""
    if not any(rows.normal_level(factor) for factor in rows.factors):
        return False
    if any(read(factor, "normal") or read(factor, "effects") for factor in rows.factors):
        return True
    grids = ageing_grids(rows)
    return not any(grid.rules[1:] for grid in grids) and not all(grid.rules for grid in grids)


@dataclass(frozen=True)
class Grid:
    """One state's rules, by cell. It caches what it reads, so make a new one after a change."""

    rows: StudyRows
    base: Base
    state: StateRow
    outcome: StateRow | None = None

    @cached_property
    def key(self) -> str:
        return grid_key(self.base, self.state.pk, self.outcome.pk if self.outcome else None)

    @cached_property
    def title(self) -> str:
        if self.base == Base.AGEING:
            return self.state.name
        ending = f"to {self.outcome.name}" if self.outcome else "unchanged"
        return f"{self.state.name} {ending}"

    @cached_property
    def rules(self) -> list[RuleRow]:
        ends = (self.state.pk, self.outcome.pk if self.outcome else None)
        return [r for r in self.rows.rules_of(self.base) if (r.state_id, r.outcome_id) == ends]

    @property
    def is_begun(self) -> bool:
        return bool(self.rules) or self._asked is not None

    @cached_property
    def factors(self) -> list[FactorRow]:
        return [factor for factor in self.rows.factors_of(self.base) if self.rows.levels(factor)]

    @cached_property
    def axes(self) -> list[FactorRow]:
        """The factors that matter. To begin with, all do."""
        if not self.is_begun:
            return self.factors
        ids = {level_id for rule in self.rules for level_id in self.rows.level_ids[rule.id]}
        named = {self.rows.sets[level_id].factor_id for level_id in ids}
        return [factor for factor in self.factors if factor.pk in named.union(self._asked or ())]

    @property
    def size(self) -> int:
        return math.prod(len(self.rows.levels(factor)) for factor in self.axes)

    @cached_property
    def cell_rules(self) -> dict[frozenset[int], RuleRow]:
        """The first rule of each cell that has its own."""
        own = (r for r in reversed(self.rules) if len(self.rows.level_ids[r.id]) == len(self.axes))
        return {self._conditions[rule.id]: rule for rule in own}

    @cached_property
    def other_rules(self) -> list[RuleRow]:
        """Those that span several cells, and second rules for one cell."""
        placed = {rule.id for rule in self.cell_rules.values()}
        return [rule for rule in self.rules if rule.id not in placed]

    @cached_property
    def content(self) -> list[object]:
        """All that the grid says, to notice that another page has changed it."""
        return [[rule.id, rule.then_id] for rule in self.rules]

    def normal_cell(self, but: SetRow | None = None) -> Levels:
        """The cell of normal conditions or, given a level, the one that differs only in that."""
        normal = (self.rows.normal_level(f) or self.rows.levels(f)[0] for f in self.axes)
        return [but if but and but.factor_id == level.factor_id else level for level in normal]

    def own_rule(self, cell: Levels) -> RuleRow | None:
        """The cell's rule, unless that was derived."""
        rule = self.cell_rules.get(ids_of(cell))
        return None if rule is None or rule.derived else rule

    def others_at(self, cell: Levels) -> list[RuleRow]:
        ids = ids_of(cell)
        return [rule for rule in self.other_rules if self._conditions[rule.id] <= ids]

    def rules_within(self, selection: Levels) -> list[RuleRow]:
        ids = ids_of(selection)
        return [rule for rule in self.rules if ids <= self._conditions[rule.id]]

    def cells_within(self, selection: Levels) -> list[Levels]:
        chosen = {level.factor_id: [level] for level in selection}
        choices = [chosen.get(factor.pk) or self.rows.levels(factor) for factor in self.axes]
        check_room(math.prod(map(len, choices)))
        return list(product(*choices))

    def count_answered(self) -> int:
        spans = (self.cells_within(self.rows.conditions(rule)) for rule in self.other_rules)
        return len({*self.cell_rules, *(ids_of(cell) for cells in spans for cell in cells)})

    def fill(self, edit: Edit, cells: Iterable[Levels], then: SetRow, words: str = "") -> None:
        """Give each cell this conclusion of its own."""
        found = [(cell, self.cell_rules.get(ids_of(cell))) for cell in cells]
        edit.conclude([rule for _, rule in found if rule], then, words)
        self._add(edit, [self._new(cell, then, words) for cell, rule in found if not rule])

    def span(self, edit: Edit, selection: Levels, then: SetRow, words: str = "") -> None:
        """Replace the rules within the selection by one for which no other factor matters."""
        self.remove(edit, self.rules_within(selection))
        self._add(edit, [self._new(selection, then, words)])

    def split(self, edit: Edit, rule: RuleRow) -> None:
        """Replace a wide rule by one in each of its cells that has none of its own."""
        cells = self.cells_within(self.rows.conditions(rule))
        self.remove(edit, [rule])
        empty = [cell for cell in cells if ids_of(cell) not in self.cell_rules]
        self._add(edit, [self._copy(rule, cell) for cell in empty])

    def remove(self, edit: Edit, rules: Sequence[RuleRow]) -> None:
        self.ask_about(edit, self.axes)
        edit.delete_rules(rules)

    def copy_from(self, edit: Edit, other: "Grid") -> None:
        self.ask_about(edit, other.axes)
        self._add(edit, [self._copy(rule, self.rows.conditions(rule)) for rule in other.rules])

    def ask_about(self, edit: Edit, factors: Sequence[FactorRow] | None) -> None:
        """None forgets the grid."""
        ids = None if factors is None else [factor.pk for factor in factors]
        if ids != self._asked:
            edit.set(self.state, (ASKED, self.key), ids)

    def heed(self, edit: Edit, factor: FactorRow) -> None:
        """Make the factor matter: each answer so far stands at every one of its levels.

        On the short path it stands at the normal level, and the others are derived.
        """
        normal = self._normal(factor)
        copies = [
            self._copy(rule, [*self.rows.conditions(rule), level])
            for rule in self.rules
            for level in ([normal] if normal else self.rows.levels(factor))
            if not rule.derived
        ]
        self.ask_about(edit, [*self.axes, factor])
        edit.delete_rules(self.rules)
        self._add(edit, copies)

    def ignore(self, edit: Edit, factor: FactorRow) -> None:
        """Merge the rules that differ only in this factor, each group into its first."""
        groups = self._alike_but_for(factor)
        merged = [
            self._copy(first, [c for c in self.rows.conditions(first) if c.factor_id != factor.id])
            for first, *_ in groups
        ]
        self.ask_about(edit, [other for other in self.axes if other != factor])
        derived = [rule for rule in self.rules if rule.derived]
        edit.delete_rules([*derived, *(rule for group in groups for rule in group)])
        self._add(edit, merged)

    def lost_by_ignoring(self, factor: FactorRow) -> list[RuleRow]:
        groups = self._alike_but_for(factor)
        return [rule for first, *rest in groups for rule in rest if rule.then_id != first.then_id]

    @property
    def _asked(self) -> list[int] | None:
        asked: list[int] | None = read(self.state, ASKED, self.key)
        return asked

    @cached_property
    def _conditions(self) -> dict[int, frozenset[int]]:
        return {rule.id: frozenset(self.rows.level_ids[rule.id]) for rule in self.rules}

    def levels_kept_first(self, factor: FactorRow) -> list[SetRow]:
        """The factor's levels, in the order in which their answers survive leaving it out."""
        normal = self._normal(factor)
        return sorted(self.rows.levels(factor), key=lambda level: level != normal)

    def _normal(self, factor: FactorRow) -> SetRow | None:
        is_short = self.base == Base.AGEING and is_on_short_path(self.rows)
        return self.rows.normal_level(factor) if is_short else None

    def _alike_but_for(self, factor: FactorRow) -> list[list[RuleRow]]:
        """Groups in which some rule names the factor, each in the order of its levels."""
        ranks = {level.pk: rank for rank, level in enumerate(self.levels_kept_first(factor), 1)}

        def rank_of(rule: RuleRow) -> int:
            return sum(ranks.get(level_id, 0) for level_id in self._conditions[rule.id])

        groups = defaultdict(list)
        for rule in sorted((rule for rule in self.rules if not rule.derived), key=rank_of):
            groups[self._conditions[rule.id].difference(ranks)].append(rule)
        return [group for group in groups.values() if rank_of(group[-1])]

    def _new(self, levels: Levels, then: SetRow, words: str) -> NewRule:
        places: list[int | None] = [factor.pk for factor in self.factors]
        ordered = sorted(levels, key=lambda level: places.index(level.factor_id))
        return NewRule(self.state, ordered, then, self.outcome, words)

    def _copy(self, rule: RuleRow, levels: Levels) -> NewRule:
        return self._new(levels, self.rows.sets[rule.then_id], rule.words)

    def _add(self, edit: Edit, rules: Sequence[NewRule]) -> None:
        check_room(len(self.rows.rules_of(self.base)) + len(rules))
        edit.add_rules(self.base, rules)


def check_room(rules: int) -> None:
    """Refuse a change that would need more rules than the limit."""
    if rules > limits.RULES:
        raise InputError(
            f"That would take {rules:,} rules, and the limit is {limits.RULES:,}. "
            "Leave out the factors that matter least."
        )
