"""Named versions: keeping one, and going back to one."""

from elicitation.studies.edits import Author, editing
from elicitation.studies.models import StoredStudy, Version
from elicitation.studies.rows import StudyRows
from wearwise.errors import InputError


def save_version(stored: StoredStudy, user: Author, name: str) -> Version:
    with editing(stored, user) as edit:
        if stored.versions.filter(name=name).exists():
            raise InputError(f"There is a version named “{name}” already.")
        return _keep(edit.rows, user, name)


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


def _keep(rows: StudyRows, user: Author, name: str) -> Version:
    return Version.objects.create(
        study=rows.study,
        name=name,
        revision=rows.study.revision,
        document=rows.document(),
        user_id=user.pk if user else None,
    )
