"""Start and end jobs."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from accounts.models import Project
from jobs.broker import wake_workers
from jobs.kinds import KINDS
from jobs.models import CODE_VERSION, Job, Piece


@transaction.atomic
def start(kind: str, project: Project, input: Any) -> Job:
    """Queue the plan of a registered kind. Workers are woken once the transaction commits."""
    if kind not in KINDS:
        raise LookupError(f"No kind of job is registered as {kind!r}.")
    job = Job.objects.create(kind=kind, project=project, input=input, code_version=CODE_VERSION)
    Piece.objects.create(job=job, round=0, index=Piece.OPENING)
    transaction.on_commit(wake_workers)
    return job


def cancel(job: Job) -> None:
    """Stop a job, unless it has ended. What workers still bring for it is thrown away."""
    end(job.pk, Job.Status.CANCELLED)


@transaction.atomic
def end(job_id: int, status: Job.Status, **fields: Any) -> bool:
    """Give a job its last status. Only the first call counts; says whether this was it."""
    ended = Job.objects.filter(pk=job_id, status__in=Job.ACTIVE).update(
        status=status, finished_at=timezone.now(), preview=None, **fields
    )
    if ended:
        Piece.objects.filter(job_id=job_id).delete()
    return bool(ended)
