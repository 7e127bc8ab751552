"""The durable queue: jobs, their pieces, and the workers that are alive."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models.expressions import Combinable
from django.db.models.functions import Now

from jobs.fields import ExactJSONField
from wearwise import __version__
from wearwise.montecarlo.results import ENGINE_VERSION

# Pieces computed by different code must not meet in one answer.
CODE_VERSION = f"{__version__}/{ENGINE_VERSION}"


def lease_seconds() -> float:
    """How long a worker may be silent before it is taken for dead."""
    return float(settings.JOB_LEASE_SECONDS)


def heartbeat_seconds() -> float:
    return lease_seconds() / 4


def lease_cutoff() -> Combinable:
    """By the database's clock, the only one that all machines share."""
    return Now() - timedelta(seconds=lease_seconds())


class Job(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued", "Waiting"
        RUNNING = "running", "Running"
        DONE = "done", "Finished"
        FAILED = "failed", "Failed"
        CANCELLED = "cancelled", "Cancelled"

    ACTIVE = (Status.QUEUED, Status.RUNNING)

    project = models.ForeignKey("accounts.Project", models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=40)
    input = ExactJSONField(null=True)
    code_version = models.CharField(max_length=40)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    label = models.TextField(default="Waiting for a worker")
    seconds_worked = models.FloatField(default=0)
    preview = ExactJSONField(null=True)
    previewed_pieces = models.PositiveIntegerField(default=0)
    """How many pieces were done when the preview was made: it orders previews."""
    result = ExactJSONField(null=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def is_active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def is_done(self) -> bool:
        return self.status == self.Status.DONE


class JobOwner(models.Model):
    """The base of a row that a job works for. Deleting the row deletes the job."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="+")

    class Meta:
        abstract = True


class PieceQuerySet(models.QuerySet["Piece"]):
    def free(self) -> "PieceQuerySet":
        """Still to do, and never claimed or left by a dead worker."""
        unheld = models.Q(renewed_at=None) | models.Q(renewed_at__lt=lease_cutoff())
        return self.filter(unheld, done=False)

    def held(self) -> "PieceQuerySet":
        return self.filter(done=False, renewed_at__gte=lease_cutoff())


class Piece(models.Model):
    """One piece of a round, or the step that opens the round. Dropped when the job ends."""

    # The plan's own code between rounds is leased like a piece, since a worker may die there too.
    OPENING = -1

    job = models.ForeignKey(Job, models.CASCADE, related_name="pieces")
    round = models.PositiveIntegerField()
    index = models.IntegerField()
    done = models.BooleanField(default=False)
    result = ExactJSONField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    worker = models.CharField(max_length=255, blank=True)
    lease = models.UUIDField(null=True)
    renewed_at = models.DateTimeField(null=True)

    objects = PieceQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["job", "round", "index"], name="one_row_per_piece")
        ]
        indexes = [models.Index(fields=["done", "job", "index"], name="pieces_to_do")]

    def __str__(self) -> str:
        return f"piece {self.index} of round {self.round} of job {self.job_id}"


class WorkerQuerySet(models.QuerySet["Worker"]):
    def live(self) -> "WorkerQuerySet":
        return self.filter(seen_at__gte=lease_cutoff())


class Worker(models.Model):
    """A Celery worker's heartbeat."""

    name = models.CharField(max_length=255, primary_key=True)
    slots = models.PositiveSmallIntegerField()
    """How many tasks it runs at once."""
    seen_at = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name
