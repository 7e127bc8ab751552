"""Bring a job's plan to a given round in this process, by replaying stored results into it."""

import threading
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from jobs.connections import release_connection
from jobs.kinds import KINDS
from jobs.models import Job, Piece
from wearwise.plans import Plan, Round

MOST_REPLAYS = 8


class JobEnded(Exception):
    """The job's pieces are gone: it was cancelled, deleted or finished by another worker."""


@dataclass(frozen=True)
class Answer:
    value: Any


class Replay:
    """One job's generator, shared by the threads of a process."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lock = threading.Lock()
        self._plan: Plan[Any] | None = None
        self._number = 0
        self._step: Round | Answer = Answer(None)
        self.next_preview_at = 0.0
        self.seconds_per_piece: dict[int, float] = {}
        """By round, as last seen here."""

    def at(self, number: int) -> Round | Answer:
        """The round of that number, or the plan's answer if it has returned by then."""
        release_connection()  # the thread that holds the lock may be waiting for it
        with self._lock:
            # Taken out while in use: a generator that has raised must not be used again.
            plan, self._plan = self._plan, None
            if plan is None or self._number > number:
                plan = self._new_plan()
                self._number, self._step = 0, _advance(plan, None)
            while self._number < number:
                self._step = _advance(plan, self._results())
                self._number += 1
            self._plan = plan
            return self._step

    def _new_plan(self) -> Plan[Any]:
        active = Job.objects.filter(pk=self._job.pk, status__in=Job.ACTIVE)
        job = active.only("input").first()
        if job is None:
            raise JobEnded
        return KINDS[self._job.kind].plan(job.input)

    def _results(self) -> list[Any]:
        results = results_so_far(self._job, self._number)
        if isinstance(self._step, Round) and len(results) == len(self._step.pieces):
            return results
        if Job.objects.filter(pk=self._job.pk, status__in=Job.ACTIVE).exists():
            raise RuntimeError(f"The plan of {self._job} took another course when replayed.")
        raise JobEnded


def results_so_far(job: Job, number: int) -> list[Any]:
    done = Piece.objects.filter(job=job, round=number, done=True)
    return list(done.order_by("index").values_list("result", flat=True))


def _advance(plan: Plan[Any], results: list[Any] | None) -> Round | Answer:
    release_connection()
    try:
        return next(plan) if results is None else plan.send(results)
    except StopIteration as end:
        return Answer(end.value)


# The time of creation is in the key because a restored database hands out its ids again.
_replays: dict[tuple[int, datetime], Replay] = {}
_replays_lock = threading.Lock()


def replay_of(job: Job) -> Replay:
    key = (job.pk, job.created_at)
    with _replays_lock:
        replay = _replays.pop(key) if key in _replays else Replay(job)
        _replays[key] = replay  # now the last, so the longest unused is the first
        if len(_replays) > MOST_REPLAYS:
            del _replays[next(iter(_replays))]
        return replay


def forget_ended_jobs() -> None:
    """Free the memory that their plans hold."""
    known = list(_replays)
    active = set(Job.objects.filter(status__in=Job.ACTIVE).values_list("pk", "created_at"))
    with _replays_lock:
        for key in set(known) - active:
            _replays.pop(key, None)
