"""Changes to a worksheet. None overwrites what its author has not seen."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256

from django.db import transaction
from django.db.models import F
from django.shortcuts import get_object_or_404
from django.utils import timezone

from accounts.models import User
from assessments.fmsa.models import Worksheet, WorksheetRow, scale_as_json
from elicitation.studies.edits import create_study
from elicitation.studies.models import StoredStudy
from elicitation.studies.storable import check_text
from wearwise.errors import InputError
from wearwise.fmsa import Scale
from wearwise.fmsa.handover import draft_study
from wearwise.fmsa.rows import GRADES, MAX_ROWS, MAX_TEXT, TEXTS
from wearwise.numbers import parse_number
from wearwise.study.beginning import new_study
from wearwise.text import quoted, tidy


class ChangedMeanwhile(Exception):
    """Someone else changed the value after the author last saw it."""

    def __init__(self, theirs: str) -> None:
        self.theirs = theirs


@contextmanager
def _editing(sheet: Worksheet) -> Iterator[None]:
    with transaction.atomic():
        # The update locks the worksheet, so that edits to it take turns.
        Worksheet.objects.filter(pk=sheet.pk).update(updated=timezone.now())
        yield


def _current(row: WorksheetRow) -> WorksheetRow:
    return get_object_or_404(WorksheetRow, pk=row.pk)


def set_cell(row: WorksheetRow, key: str, typed: str, was: str) -> WorksheetRow:
    value = _parse(key, typed)
    with _editing(row.worksheet):
        row = _current(row)
        if getattr(row, key) != value and row.text_of(key) != tidy(was):
            raise ChangedMeanwhile(row.text_of(key))
        setattr(row, key, value)
        row.save(update_fields=[key])
    return row


def _parse(key: str, typed: str) -> str | float | None:
    text = check_text(tidy(typed).strip())
    if len(text) > MAX_TEXT:
        raise InputError(f"A cell holds at most {MAX_TEXT:,} characters.")
    if key in TEXTS:
        return text
    for grade in GRADES:
        if grade.key == key:
            # No grade is in the thousands, so any comma is a decimal one.
            return grade.check(parse_number(text.replace(",", "."), decimal=".")) if text else None
    raise InputError("A worksheet has no such column.")


def add_row(sheet: Worksheet, below: WorksheetRow | None = None) -> WorksheetRow:
    """A blank row at the end, or one that continues the failure mode of `below`."""
    with _editing(sheet):
        last = sheet.rows.count()
        if last >= MAX_ROWS:
            raise InputError(f"A worksheet holds at most {MAX_ROWS:,} rows.")
        if below is None:
            return sheet.rows.create(position=last + 1)
        below = _current(below)
        sheet.rows.filter(position__gt=below.position).update(position=F("position") + 1)
        return sheet.rows.create(
            position=below.position + 1,
            component=below.component,
            function=below.function,
            failure_mode=below.failure_mode,
            effect=below.effect,
        )


def delete_row(row: WorksheetRow) -> None:
    sheet = row.worksheet
    with _editing(sheet):
        row = _current(row)
        sheet.rows.filter(position__gt=row.position).update(position=F("position") - 1)
        row.delete()


def set_scale(sheet: Worksheet, scale: Scale, was: str) -> None:
    with _editing(sheet):
        sheet.refresh_from_db(fields=["stored_scale"])
        if sheet.scale != scale and scale_mark(sheet.scale) != was:
            raise ChangedMeanwhile(scale_mark(sheet.scale))
        sheet.stored_scale = scale_as_json(scale)
        sheet.save(update_fields=["stored_scale"])


def scale_mark(scale: Scale) -> str:
    """A short hash of the scale, by which a concurrent change is noticed."""
    return sha256(repr(scale).encode()).hexdigest()[:16]


def start_study(row: WorksheetRow, user: User) -> StoredStudy:
    """The row's study, which is made on the first call."""
    sheet = row.worksheet
    with _editing(sheet):
        row = _current(row)
        if row.study is None:
            same_cause = sheet.rows.filter(
                component=row.component, failure_mode=row.failure_mode, root_cause=row.root_cause
            ).exclude(pk=row.pk)
            document = draft_study(row.as_row(), [other.as_row() for other in same_cause[:10]])
            what = f"Started the study from row {row.position} of {quoted(sheet.name, 200)}"
            row.study = create_study(sheet.project, user, new_study(document), what)
            row.save(update_fields=["study"])
        return row.study
