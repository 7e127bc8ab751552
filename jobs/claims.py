"""Lease pieces and record their outcomes.

Every transaction here first locks the job's row by a conditional update. That orders the workers
of one job, and shuts them out once it has been cancelled or deleted.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Least, Now

from jobs.models import Job, Piece, PieceQuerySet
from wearwise.plans import Round


@dataclass(frozen=True)
class Claim:
    """Pieces of one round that a task holds."""

    job: Job
    round: int
    indexes: tuple[int, ...]
    attempt: int
    lease: UUID

    @property
    def opens_round(self) -> bool:
        return self.indexes == (Piece.OPENING,)

    @property
    def pieces(self) -> PieceQuerySet:
        """Those that have not been taken over by another worker."""
        return Piece.objects.filter(job=self.job, lease=self.lease, done=False)


def claim_next(
    free: PieceQuerySet, worker: str, lease: UUID, batch_size: Callable[[Job, int], int]
) -> Claim | None:
    """Take pieces of the job that has had least work, so that a short one overtakes a long one."""
    waiting = Job.objects.filter(status__in=Job.ACTIVE, pk__in=free.values("job"))
    for job in waiting.only("kind", "code_version", "created_at").order_by("seconds_worked", "pk"):
        if claim := _claim_from(job, free, worker, lease, batch_size):
            return claim
    return None


@transaction.atomic
def _claim_from(
    job: Job, free: PieceQuerySet, worker: str, lease: UUID, batch_size: Callable[[Job, int], int]
) -> Claim | None:
    if not _lock(job.pk):
        return None
    free = free.filter(job=job).order_by("index")
    first = free.values_list("round", "index", "attempts").first()
    if first is None:
        return None
    number, index, attempts = first
    indexes = [index]
    # A piece whose worker died goes alone, so that the blame falls on the right one.
    if not attempts and (size := batch_size(job, number)) > 1:
        indexes = list(free.filter(attempts=0).values_list("index", flat=True)[:size])
    free.filter(index__in=indexes).update(
        worker=worker, lease=lease, renewed_at=Now(), attempts=F("attempts") + 1
    )
    return Claim(job, number, tuple(indexes), attempts + 1, lease)


@transaction.atomic
def renew(claim: Claim) -> None:
    if _lock(claim.job.pk):
        claim.pieces.update(renewed_at=Now())


@transaction.atomic
def hand_back(claim: Claim, label: str) -> None:
    """Free pieces that an outage interrupted, without counting the attempt against them."""
    if _lock(claim.job.pk) and claim.pieces.update(
        lease=None, renewed_at=None, attempts=F("attempts") - 1
    ):
        Job.objects.filter(pk=claim.job.pk).update(label=label)


@transaction.atomic
def open_round(claim: Claim, step: Round, seconds: float) -> None:
    """Queue the pieces of the round that the plan has just yielded."""
    if not _lock(claim.job.pk) or not _to_do(claim).filter(index=Piece.OPENING).delete()[0]:
        return
    Piece.objects.bulk_create(
        Piece(job=claim.job, round=claim.round, index=index) for index in range(len(step.pieces))
    )
    _move_on(claim, 0, seconds, label=step.label)


@transaction.atomic
def store_results(claim: Claim, step: Round, results: dict[int, Any], seconds: float) -> None:
    """Keep results by their piece's index, and hand back the rest of the claim.

    A worker whose lease ran out may still be first: any worker's result is the same.
    """
    if not _lock(claim.job.pk):
        return
    stored = sum(
        _to_do(claim).filter(index=index).update(done=True, result=result)
        for index, result in results.items()
    )
    if len(results) < len(claim.indexes):
        claim.pieces.update(lease=None, renewed_at=None, attempts=0)
    if stored:
        _move_on(claim, step.share * stored / len(step.pieces), seconds, label=step.label)


def _move_on(claim: Claim, share: float, seconds: float, **fields: str) -> None:
    Job.objects.filter(pk=claim.job.pk).update(
        progress=Least(F("progress") + share, 1.0),
        seconds_worked=F("seconds_worked") + seconds,
        **fields,
    )
    if not _to_do(claim).exists():
        Piece.objects.create(job=claim.job, round=claim.round + 1, index=Piece.OPENING)


def _to_do(claim: Claim) -> PieceQuerySet:
    return Piece.objects.filter(job=claim.job, round=claim.round, done=False)


def _lock(job_id: int) -> bool:
    active = Job.objects.filter(pk=job_id, status__in=Job.ACTIVE)
    return bool(active.update(status=Job.Status.RUNNING))
