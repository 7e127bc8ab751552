"""Named versions: keeping one, adopting one from elsewhere, and going back to one."""

from collections.abc import Callable
from itertools import count

from django.db import transaction

from elicitation.interviews.rules.deriving import keep_derived
from elicitation.studies.edits import Author, editing
from elicitation.studies.models import StoredStudy, Version
from elicitation.studies.rows import StudyRows
from wearwise.errors import InputError
from wearwise.study.forms import StudyDocument


def save_version(stored: StoredStudy, user: Author, name: str) -> Version:
    with editing(stored, user) as edit:
        if stored.versions.filter(name=name).exists():
            raise InputError(f"There is a version named “{name}” already.")
        return _keep(edit.rows, user, name)


@transaction.atomic
def adopt_version(
    stored: StoredStudy,
    user: Author,
    change: Callable[[StudyDocument], StudyDocument],
    *,
    name: str,
    source: str,
) -> Version:
    """Change the study and keep the outcome as a version, which is returned.

    What it was until now is kept too. `change` runs under the study's lock, and may refuse with
    an InputError. `source` follows "from", as in "212 inspection records". A `name` that is
    taken gets a number.
    """
    with editing(stored, user) as edit:
        name = _free_name(stored, name)
        if not stored.versions.filter(revision=edit.rows.study.revision).exists():
            _keep(edit.rows, user, _free_name(stored, f"Before “{name}”"))
        edit.replace(change(edit.rows.document()))
        if not edit.summary:
            raise InputError("The study has these answers already.")
        edit.record(f"Adopted “{name}” from {source}")
        keep_derived(edit)
    return _keep(edit.rows, user, name, source)


def _free_name(stored: StoredStudy, name: str) -> str:
    taken = set(stored.versions.values_list("name", flat=True))
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(one for one in names if one not in taken)


def restore_version(version: Version, user: Author) -> Version:
    """Make the study what it was. Gives the version that holds what it was until now."""
    stored = version.study
    with editing(stored, user) as edit:
        revision = edit.rows.study.revision
        kept = stored.versions.filter(revision=revision).first() or _keep(
            edit.rows, user, f"Before restoring “{version.name}” (change {revision})"
        )
        edit.replace(version.document)
        edit.record(f"Restored the version “{version.name}”")
    return kept


def _keep(rows: StudyRows, user: Author, name: str, source: str = "") -> Version:
    return Version.objects.create(
        study=rows.study,
        name=name,
        source=source,
        revision=rows.study.revision,
        document=rows.document(),
        user_id=user.pk if user else None,
    )
