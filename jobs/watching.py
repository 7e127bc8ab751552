"""Read a job's state for the pages that show it."""

import json
import logging
import time

from jobs.health import obstacle, waiting_for
from jobs.kinds import KINDS
from jobs.models import Job, Piece
from jobs.outages import Outage

logger = logging.getLogger(__name__)

HEALTH_SECONDS = 1.0

Snapshot = dict[str, str]
"""The data of each kind of event. Each is whole, so a reader may miss any but the last."""


class Watcher:
    """Reads one job again and again, repeating the costly parts only when they may have changed."""

    def __init__(self, job_id: int) -> None:
        self._job_id = job_id
        self._previewed_pieces = 0
        self._preview = ""
        self._progress: dict[str, object] = {"share": 0, "label": "Waiting"}
        self._notice = ""
        self._next_health_check = 0.0

    def read(self) -> Snapshot:
        jobs = Job.objects.filter(pk=self._job_id, status__in=Job.ACTIVE)
        job = jobs.only("kind", "progress", "label", "previewed_pieces").first()
        if job is None:
            return {"end": "{}"}
        if job.previewed_pieces != self._previewed_pieces:
            self._render_preview()
        if time.monotonic() >= self._next_health_check:
            self._notice = "" if Piece.objects.held().exists() else obstacle()
            self._next_health_check = time.monotonic() + HEALTH_SECONDS
        self._progress = {"share": round(job.progress, 3), "label": job.label}
        return self._snapshot(self._notice)

    def during(self, outage: Outage) -> Snapshot:
        """What was last read, with a notice that says why nothing newer can be."""
        return self._snapshot(waiting_for(outage))

    def _snapshot(self, notice: str) -> Snapshot:
        snapshot = {"progress": json.dumps(self._progress | {"notice": notice})}
        return snapshot | {"preview": self._preview} if self._preview else snapshot

    def _render_preview(self) -> None:
        job = Job.objects.filter(pk=self._job_id).first()
        if job is None or job.preview is None:
            return
        self._previewed_pieces = job.previewed_pieces
        if render := KINDS[job.kind].render_preview:
            try:
                self._preview = json.dumps({"html": render(job)})
            except Exception:  # the progress bar, and the job, can do without it
                logger.exception("The preview of job %s cannot be shown", job.pk)
