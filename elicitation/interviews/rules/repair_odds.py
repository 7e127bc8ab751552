"""A repair's outcome as odds, such as "9 in 10", in place of a word such as "Very high"."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from elicitation.interviews.kinds import SEPARATOR, Kind, choice
from elicitation.interviews.rules.grids import Grid, Levels
from elicitation.interviews.sheet import Action, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import RuleRow, Scale, SetRow
from elicitation.studies.rows import StudyRows
from wearwise.errors import InputError
from wearwise.formatting import percent, significant
from wearwise.phrases import read
from wearwise.phrases.reader import understood
from wearwise.study.limits import NAME_LENGTH

# Marks odds among a cell's answers, which are otherwise the ids of words.
_ODDS = "odds:"
_MARGIN = 0.05
_ROUNDING = 0.02


def likelihood(rows: StudyRows) -> Kind:
    """A word from the list, or odds in the box beside it."""
    words = choice({str(row.pk): row.name for row in rows.likelihoods})

    def parse(text: str) -> str:
        word, _, odds = (part.strip() for part in text.partition(SEPARATOR.strip()))
        if not odds and word.isdecimal():
            return str(words.parse(word))
        read("chance", (odds or word)[:NAME_LENGTH])
        return _ODDS + " ".join((odds or word)[:NAME_LENGTH].split())

    def tell(value: str) -> str:
        return (
            f"“{value.removeprefix(_ODDS)}”" if value.startswith(_ODDS) else words.in_words(value)
        )

    return replace(words, parse=parse, widget="odds", tell=tell)


def resolve(edit: Edit, answer: str) -> tuple[SetRow, str]:
    """The set for an answer. Odds get a set of their own, centred on their chance."""
    if not answer.startswith(_ODDS):
        return edit.rows.sets[int(answer)], ""
    said = answer.removeprefix(_ODDS)
    for row in edit.rows.likelihoods:
        if row.name.casefold() == said.casefold():
            return row, said
    return edit.add(SetRow(name=said, scale=Scale.LIKELIHOOD, shape=_shape(said))), said


def _shape(said: str) -> list[float]:
    reading = read("chance", said)
    low, high = reading.low or 0, reading.high or 0
    if high == 0:
        raise InputError("For an outcome that never happens, choose “Does not happen”.")
    margin = min(_MARGIN, low / 2, 1 - high)
    corners = [low - margin, *dict.fromkeys((low, high)), high + margin]
    return [0.99, 1, 1] if low == 1 else [significant(corner, 12) for corner in corners]


def _chance(row: SetRow) -> float | None:
    """The chance that a set stands for, if it was said as odds and has not been moved since."""
    readings = understood("chance", row.name, None)
    if len(readings) != 1 or not readings[0].high or row.shape != _shape(row.name):
        return None
    return readings[0].middle


def drop_unused_odds(edit: Edit, replaced: Sequence[SetRow]) -> None:
    used = {rule.then_id for rule in edit.rows.repair_rules}
    for row in {row.pk: row for row in replaced if row.pk not in used}.values():
        if _chance(row) is not None:
            edit.delete(row)


def odds_notes(sheet: Sheet, grids: Sequence[Grid]) -> Iterator[tuple[str, Action | None]]:
    """Where odds do not add up to one, say what they come to, and offer to give the rest away.

    The likelihoods of a repair's outcomes are scaled to add up to one, so "9 in 10" by itself
    would be a certainty.
    """
    rows, seen = sheet.rows, set()
    for rule in (rule for grid in grids for rule in grid.rules):
        said, cell = rows.sets[rule.then_id], rows.conditions(rule)
        rivals = [found for grid in grids if (found := _rule_at(grid, cell))]
        if (chance := _chance(said)) is None or (ids := tuple(r.pk for r in rivals)) in seen:
            continue
        seen.add(ids)
        chances = [_chance(rows.sets[rival.then_id]) for rival in rivals]
        total = sum(one or 0 for one in chances)
        where = f" ({', '.join(level.name for level in cell)})" if cell else ""
        if None in chances:
            yield (
                f"“{said.name}”{where} is weighed against words such as “Low”, so its chance is "
                "not exactly that. Give every outcome as odds, or check the chart below.",
                None,
            )
        elif abs(total - 1) > _ROUNDING:
            yield (
                f"The odds{where} add up to {percent(total)}, so “{said.name}” counts as "
                f"{percent(chance / total)}."
                + (" What happens the rest of the time?" if total < 1 else ""),
                _rest(sheet, grids, cell, 1 - total, rule) if total < 1 else None,
            )


def _rule_at(grid: Grid, cell: Levels) -> RuleRow | None:
    ids = {level.pk for level in cell}
    return next((rule for rule in grid.rules if set(grid.rows.level_ids[rule.pk]) <= ids), None)


def _rest(
    sheet: Sheet, grids: Sequence[Grid], cell: Levels, rest: float, rule: RuleRow
) -> Action | None:
    unchanged = next(grid for grid in grids if grid.outcome is None)
    if _rule_at(unchanged, cell) or unchanged.rules_within(cell):
        return None
    said = percent(rest)

    def run(edit: Edit) -> None:
        if not unchanged.rules:
            unchanged.ask_about(edit, [edit.rows.factor_of(level) for level in cell])
        Grid(edit.rows, unchanged.base, unchanged.state).span(
            edit, cell, *resolve(edit, _ODDS + said)
        )
        edit.record(f"Repairing “{unchanged.state.name}” changes nothing in {said} of cases")

    subject = ", ".join([unchanged.state.name, *(level.name for level in cell)])
    return sheet.action(
        f"rule-{rule.pk}-rest", f"The other {said}: no change", run, subject=subject
    )
