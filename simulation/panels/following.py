"""Keeps an answer sheet on the study's states and factors, as those change."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction

from elicitation.interviews.calendars import change_clock
from elicitation.interviews.rules.deriving import keep_derived
from elicitation.studies.edits import Edit, editing
from elicitation.studies.hearing import HEARING
from elicitation.studies.models import NamedRow, StoredStudy
from elicitation.studies.rows import StudyRows, read
from simulation.panels.models import Seat
from wearwise.experts.sheets import questions_of, with_answers
from wearwise.study.digests import digest_of
from wearwise.study.forms import StudyDocument

Outline = dict[str, Any]


def outline_of(rows: StudyRows) -> Outline:
    """What a sheet takes from the study: the rows' names by their ids, and two digests.

    "questions" moves with any change. "meaning" does not move with a mere name or description.
    """
    factors = [
        [factor.pk, read(factor, "unit"), [[each.pk, each.shape] for each in rows.levels(factor)]]
        for factor in (*rows.factors, *rows.repair_factors)
    ]
    return {
        "names": {_key(row): path for row, path in _named_rows(rows)},
        "questions": digest_of(questions_of(rows.document())),
        "meaning": digest_of([rows.clock.model_dump(), [row.pk for row in rows.states], factors]),
    }


def follow(seats: list[Seat], study: StudyRows) -> None:
    """Bring the seats' sheets up to date. Answers keep to their rows through a rename.

    A change of meaning takes back what was handed in, while the round is open.
    """
    outline = outline_of(study)
    for seat in (seat for seat in seats if seat.outline != outline):
        with transaction.atomic():
            with editing(seat.sheet, None) as edit:
                seat.refresh_from_db(fields=["outline", "handed_in_at", "is_outdated"])
                has_answers = has_begun(edit.rows.document())
                _follow_names(edit, seat.outline["names"], outline["names"])
                _take_over(edit, study)
            if seat.outline["meaning"] != outline["meaning"] and has_answers:
                seat.is_outdated = True
                seat.handed_in_at = None if seat.round.is_open else seat.handed_in_at
            seat.outline = outline
            seat.save(update_fields=["outline", "handed_in_at", "is_outdated"])


def has_begun(sheet: StudyDocument) -> bool:
    rules = sheet["ageing"]["rules"] or sheet["repair"]["rules"]
    effects = any("effects" in factor for factor in sheet["factors"])
    return bool(rules or effects or any("failure_rate" in state for state in sheet["states"]))


def fill_sheet(sheet: StoredStudy, source: StudyRows, what: str) -> None:
    """Give the sheet the source's answers. Both are on the same states and factors."""
    with editing(sheet, None) as edit:
        edit.replace(with_answers(edit.rows.document(), source.document()))
        edit.record(what)
    copy_checked_words(source.study, sheet)


@transaction.atomic
def copy_checked_words(source: StoredStudy, target: StoredStudy) -> None:
    """Words that were checked against their number stay so where the answers go."""
    locked = StoredStudy.objects.select_for_update().get(pk=target.pk)
    both = [*(read(locked, HEARING, "checked") or ()), *(read(source, HEARING, "checked") or ())]
    locked.answers[HEARING] = locked.answers.get(HEARING, {}) | {"checked": [*dict.fromkeys(both)]}
    locked.save(update_fields=["answers"])


def _named_rows(rows: StudyRows) -> Iterator[tuple[NamedRow, list[str]]]:
    """Each state, factor and level, with the names that lead to it."""
    yield from ((state, ["state", state.name]) for state in rows.states)
    for factor in (*rows.factors, *rows.repair_factors):
        yield from ((each, [factor.base, factor.name, each.name]) for each in rows.levels(factor))
        yield factor, [factor.base, factor.name]


def _key(row: NamedRow) -> str:
    return f"{row._meta.model_name}-{row.pk}"


def _follow_names(edit: Edit, before: dict[str, list[str]], now: dict[str, list[str]]) -> None:
    keys = {tuple(path): key for key, path in before.items()}
    added = [path for key, path in now.items() if key not in before]
    renamed = []
    for row, path in list(_named_rows(edit.rows)):
        new = now.get(keys.get(tuple(path), ""), path if path in added else None)
        if new is None:
            edit.delete(row)
        elif new[-1] != row.name:
            renamed.append((row, new[-1]))
    # In two steps, since two rows may have swapped their names.
    for row, _ in renamed:
        edit.rename(row, f"(being renamed: {_key(row)})")
    for row, name in renamed:
        edit.rename(row, name)


def _take_over(edit: Edit, study: StudyRows) -> None:
    if edit.rows.clock != study.clock:
        change_clock(edit, study.clock.model_dump(), "The study’s calendar changed")
    document = with_answers(questions_of(study.document()), edit.rows.document())
    last = [state["name"] for state in document["states"][-1:]]
    rules = document["ageing"]["rules"]
    document["ageing"]["rules"] = [rule for rule in rules if rule["state"] not in last]
    edit.replace(document)
    edit.record("Took over the study’s states and factors as they now are")
    keep_derived(edit)
