"""What a task does: claim pieces, compute them and store the results, for a short while."""

import logging
import threading
import time
from contextlib import ExitStack, suppress
from typing import Any
from uuid import uuid4

from django.db import Error as DatabaseError

from jobs import claims
from jobs.broker import wake_workers
from jobs.claims import Claim
from jobs.connections import release_connection
from jobs.heartbeat import Heartbeat
from jobs.models import CODE_VERSION, Job, Piece
from jobs.outages import outage_behind
from jobs.progress import reporting_for
from jobs.queue import end
from jobs.replay import Answer, JobEnded, Replay, forget_ended_jobs, replay_of, results_so_far
from wearwise.errors import InputError
from wearwise.plans import Round

logger = logging.getLogger(__name__)

SLICE_SECONDS = 1.0
# Quick pieces are claimed together, or the bookkeeping would cost more than they do.
BATCH_SECONDS = 0.1
LARGEST_BATCH = 32
PREVIEW_SECONDS = 0.3
MOST_ATTEMPTS = 3
# After this a piece is taken to hang: its lease is left to run out, as if its worker had died.
LONGEST_PIECE_SECONDS = 600

KILLS_WORKERS = (
    f"A worker stopped or hung at the same step {MOST_ATTEMPTS} times, most likely for lack of "
    "memory. Try a smaller calculation, or give the workers more memory."
)
OTHER_VERSION = (
    "Wearwise was updated while this was under way, and numbers from two versions must not be "
    "mixed. Start it again. If this recurs, the server and its workers run different versions."
)
UNEXPECTED = (
    "The calculation met an error in Wearwise itself; your input is safe. The server’s log has "
    "the details, under job {job_id}."
)

# A deadly piece takes down all that its process holds. If those were retried beside it every time,
# their jobs would be blamed too, so a process retries one piece at a time.
_retrying = threading.Lock()
# The claims that an outage interrupted, each with a label for its job, until the database is back.
_interrupted: list[tuple[Claim, str]] = []


class Shift:
    """One task's work on behalf of `worker`, on any job or on one alone."""

    def __init__(self, worker: str, job_id: int | None = None) -> None:
        self._worker = worker
        self._job_id = job_id
        self._lease = uuid4()
        self._in_hand: tuple[Claim, float] | None = None

    def work_a_slice(self) -> bool:
        """Work until the slice is over (True) or nothing is left to claim (False)."""
        until = time.monotonic() + SLICE_SECONDS
        with Heartbeat(self._renew_lease):
            while (more := self.work_once()) and time.monotonic() < until:
                pass
        forget_ended_jobs()
        return more

    def work_once(self) -> bool:
        """Claim one batch and see it through. Says whether there was one."""
        _hand_back_interrupted()
        free = Piece.objects.free()
        if self._job_id is not None:
            free = free.filter(job=self._job_id)
        with ExitStack() as turn_to_retry:
            if _retrying.acquire(blocking=False):
                turn_to_retry.callback(_retrying.release)
            else:
                free = free.filter(attempts=0)
            claim = claims.claim_next(free, self._worker, self._lease, _batch_size)
            if claim is None:
                return False
            if claim.attempt == 1:
                turn_to_retry.close()
            self._see_through(claim)
        return True

    def _see_through(self, claim: Claim) -> None:
        self._in_hand = (claim, time.monotonic())
        try:
            _carry_out(claim)
        except JobEnded:
            pass
        except InputError as error:
            _fail(claim.job, str(error))
        except Exception as error:
            # An outage is no fault of the job, so the pieces are tried again.
            if outage := outage_behind(error):
                _interrupted.append((claim, f"Waiting. {outage.cause}"))
            if outage or isinstance(error, DatabaseError):
                raise
            logger.exception("Job %s (%s) raised an error", claim.job.pk, claim.job.kind)
            _fail(claim.job, UNEXPECTED.format(job_id=claim.job.pk))
        finally:
            self._in_hand = None

    def _renew_lease(self) -> None:
        if in_hand := self._in_hand:
            claim, since = in_hand
            if time.monotonic() - since < LONGEST_PIECE_SECONDS:
                claims.renew(claim)


def _hand_back_interrupted() -> None:
    """Otherwise three outages would look like a piece that kills its workers."""
    for entry in list(_interrupted):
        claims.hand_back(*entry)
        with suppress(ValueError):  # another thread was first
            _interrupted.remove(entry)


def _batch_size(job: Job, number: int) -> int:
    seconds = replay_of(job).seconds_per_piece.get(number, BATCH_SECONDS)
    return int(BATCH_SECONDS / max(seconds, BATCH_SECONDS / LARGEST_BATCH))


def _carry_out(claim: Claim) -> None:
    if claim.job.code_version != CODE_VERSION:
        return _fail(claim.job, OTHER_VERSION)
    if claim.attempt > MOST_ATTEMPTS:
        return _fail(claim.job, KILLS_WORKERS)
    if claim.attempt > 1:
        logger.warning("Job %s: taking over a piece whose worker fell silent", claim.job.pk)
    started = time.monotonic()
    replay = replay_of(claim.job)
    step = replay.at(claim.round)
    if isinstance(step, Answer):
        if end(claim.job.pk, Job.Status.DONE, result=step.value, progress=1):
            logger.info("Job %s (%s) finished", claim.job.pk, claim.job.kind)
    elif claim.opens_round:
        claims.open_round(claim, step, time.monotonic() - started)
        if len(step.pieces) > 1:
            wake_workers()
    else:
        _compute(claim, step, replay)


def _compute(claim: Claim, step: Round, replay: Replay) -> None:
    started = time.monotonic()
    results: dict[int, Any] = {}
    release_connection()
    for index in claim.indexes:
        with reporting_for(claim.job.pk):
            results[index] = step.pieces[index]()
        if time.monotonic() - started > 2 * BATCH_SECONDS:
            break
    seconds = time.monotonic() - started
    replay.seconds_per_piece[claim.round] = seconds / len(results)
    claims.store_results(claim, step, results, seconds)
    _preview(claim, step, replay)


def _preview(claim: Claim, step: Round, replay: Replay) -> None:
    started = time.monotonic()
    if step.preview is None or started < replay.next_preview_at:
        return
    replay.next_preview_at = started + PREVIEW_SECONDS
    pieces = Piece.objects.filter(job=claim.job, round__lte=claim.round, done=True).count()
    if results := results_so_far(claim.job, claim.round):
        release_connection()
        older = Job.objects.filter(
            pk=claim.job.pk, status=Job.Status.RUNNING, previewed_pieces__lt=pieces
        )
        older.update(preview=step.preview(results), previewed_pieces=pieces)
    # Previews get at most a tenth of a thread's time, however many results there are.
    replay.next_preview_at = started + max(PREVIEW_SECONDS, 10 * (time.monotonic() - started))


def _fail(job: Job, reason: str) -> None:
    if end(job.pk, Job.Status.FAILED, error=reason):
        logger.warning("Job %s (%s) failed: %s", job.pk, job.kind, reason)
