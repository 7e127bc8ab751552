"""Starting to learn from a study's records, and adopting what they taught."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from accounts.models import User
from elicitation.studies.models import StoredStudy, Version
from elicitation.studies.rows import document_of
from elicitation.studies.versions import adopt_version
from jobs import queue
from plant.learning.models import Lesson
from plant.learning.plan import KIND, request_of
from plant.units.histories import evidence_of
from simulation.runs.freshness import fingerprint_of
from wearwise.errors import InputError
from wearwise.learning.notes import source_of
from wearwise.learning.prior import prior_of
from wearwise.learning.updating import updated
from wearwise.learning.wear import Setting
from wearwise.study import parse_study, to_document
from wearwise.study.forms import StudyDocument

VERSION_NAME = "Learnt from records"


def lessons_of(study_id: int) -> QuerySet[Lesson]:
    """Newest first, without the jobs' copies of the records."""
    lessons = Lesson.objects.filter(study=study_id).select_related("job", "version")
    return lessons.defer("job__input", "version__document")


@transaction.atomic
def start_lesson(stored: StoredStudy, options: Mapping[str, Any] | None = None) -> Lesson:
    """Learn from all the study's records. A second click gives the lesson that is under way."""
    StoredStudy.objects.select_for_update().filter(pk=stored.pk).only("pk").first()
    document = document_of(stored)
    if (fingerprint := fingerprint_of(document)) is None:
        raise InputError("Finish the interviews first: learning starts from the expert’s answers.")
    evidence = evidence_of(stored)
    if not evidence.records:
        raise InputError("There are no records to learn from yet.")
    basis = {
        "fingerprint": fingerprint,
        "records_digest": evidence.digest,
        "options": dict(options or {}),
    }
    latest = lessons_of(stored.pk).first()
    same = all(getattr(latest, key, None) == value for key, value in basis.items())
    if latest and same and (latest.job.is_active or latest.job.is_done):
        return latest
    stored.lessons.filter(adopted_fingerprint="").delete()
    request = request_of(document, evidence.records, evidence.groups, options or {})
    job = queue.start(KIND, stored.project, request)
    return Lesson.objects.create(study=stored, job=job, **basis)


@transaction.atomic
def adopt(lesson: Lesson, user: User) -> Version:
    """Write the lesson into the study as a new version, if both are still as it found them."""
    stored = lesson.study
    if not (lesson.job.is_done and lesson.learning.counts.spells):
        raise InputError("There is nothing to adopt yet.")
    learning, source = lesson.learning, source_of(lesson.learning.counts)

    def change(document: StudyDocument) -> StudyDocument:
        fingerprint = fingerprint_of(document)
        if fingerprint and fingerprint == lesson.adopted_fingerprint:
            raise InputError("This has been adopted already.")
        if fingerprint != lesson.fingerprint:
            raise InputError("The study has changed since. Learn from the records again.")
        if evidence_of(stored).digest != lesson.records_digest:
            raise InputError("The records have changed since. Learn from them again.")
        # Words and limits may have been edited meanwhile, so the update is made afresh.
        setting = Setting(parse_study(document))
        learnt = updated(setting, prior_of(setting), learning.states, learning.correlation, source)
        return StudyDocument(_merged(document, to_document(setting.study), learnt))

    lesson.version = adopt_version(stored, user, change, name=VERSION_NAME, source=source)
    lesson.adopted_fingerprint = fingerprint_of(lesson.version.document) or ""
    lesson.save(update_fields=["version", "adopted_fingerprint"])
    return lesson.version


def _merged(written: Any, before: Any, after: Any) -> Any:
    """What was written, with only the changes from `before` to `after`, which fill in defaults."""
    if before == after:
        return written
    if all(isinstance(each, dict) for each in (written, before, after)):
        changed = {
            key: _merged(written.get(key), before.get(key), value)
            for key, value in after.items()
            if before.get(key) != value
        }
        return {k: v for k, v in written.items() if k in after or k not in before} | changed
    parts = (written, before, after)
    if all(isinstance(each, list) and len(each) == len(after) for each in parts):
        return [_merged(*each) for each in zip(*parts, strict=True)]
    return after
