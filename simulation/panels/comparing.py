"""The job that compares a pooled study's experts: finding one that is there, or starting it."""

from typing import Any

from django.db import transaction

from elicitation.studies.models import StoredStudy
from jobs import queue
from jobs.models import CODE_VERSION, Job
from simulation.panels.models import Comparing
from simulation.runs.models import Run
from simulation.runs.starting import DEFAULT_SEED
from wearwise.experts.comparing import comparison_plan
from wearwise.plans import Plan
from wearwise.study import Study, fingerprint
from wearwise.study.forms import StudyDocument

KIND = "experts"
FORMAT = "wearwise-comparison-request/1"


def job_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    study = Study.model_validate(request["study"])
    comparison = yield from comparison_plan(study, request["seed"])
    return comparison.model_dump(mode="json")


def comparing_of(
    stored: StoredStudy, document: StudyDocument, seed: int = DEFAULT_SEED
) -> Comparing | None:
    """The newest for this valid document, which has a pool."""
    key = fingerprint(Study.model_validate(document))
    return stored.comparings.filter(fingerprint=key, seed=seed).select_related("job").first()


def compare(
    stored: StoredStudy, document: StudyDocument, seed: int = DEFAULT_SEED, *, again: bool = False
) -> Comparing:
    """Start the comparison unless it is there. With `again`, one that failed is tried anew."""

    def usable() -> Comparing | None:
        found = comparing_of(stored, document, seed)
        if found is None or found.job.code_version != CODE_VERSION:
            return None
        return None if again and not (found.job.is_active or found.job.is_done) else found

    if found := usable():
        return found
    with transaction.atomic():
        StoredStudy.objects.select_for_update().filter(pk=stored.pk).only("pk").first()
        if found := usable():
            return found
        _drop_unwanted(stored)
        request = {"format": FORMAT, "study": document, "seed": seed}
        return stored.comparings.create(
            job=queue.start(KIND, stored.project, request),
            fingerprint=fingerprint(Study.model_validate(document)),
            seed=seed,
        )


def compare_for_run(instance: Run, created: bool, raw: bool, **_: Any) -> None:
    """A `post_save` receiver, so that a pooled run's report can give each expert's advice."""
    if created and not raw and instance.has_advice and instance.document.get("pool"):
        compare(instance.study, instance.document, instance.seed, again=True)


def _drop_unwanted(stored: StoredStudy) -> None:
    """Those that no report or record rests on, with what is still being worked out for them."""
    closed = stored.rounds.exclude(closed_at=None).values_list("first_answers", flat=True)
    first = [fingerprint(Study.model_validate(document)) for document in closed]
    kept = stored.comparings.filter(job__status__in=[Job.Status.DONE, *Job.ACTIVE])
    kept = kept.filter(fingerprint__in=[*first, *stored.runs.values_list("fingerprint", flat=True)])
    stored.comparings.exclude(pk__in=kept).delete()
