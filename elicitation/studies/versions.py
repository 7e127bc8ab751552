"""Named versions: keeping one, and going back to one."""

from elicitation.studies.drafts import Draft
from elicitation.studies.edits import Author, editing
from elicitation.studies.models import StoredStudy, Version
from wearwise.errors import InputError


def save_version(stored: StoredStudy, user: Author, name: str) -> Version:
    with editing(stored, user) as edit:
        if stored.versions.filter(name=name).exists():
            raise InputError(f"There is a version named “{name}” already.")
        return _keep(edit.draft, user, name)


def restore_version(version: Version, user: Author) -> Version:
    """Make the study what it was. Gives the version that holds what it was until now."""
    stored = version.study
    with editing(stored, user) as edit:
        revision = edit.draft.study.revision
        kept = stored.versions.filter(revision=revision).first() or _keep(
            edit.draft, user, f"Before restoring “{version.name}” (change {revision})"
        )
        edit.replace(version.document)
        edit.record(f"Restored the version “{version.name}”")
    return kept


def _keep(draft: Draft, user: Author, name: str) -> Version:
    return Version.objects.create(
        study=draft.study,
        name=name,
        revision=draft.study.revision,
        document=draft.document(),
        user_id=user.pk if user else None,
    )
