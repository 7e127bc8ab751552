"""A run: one simulation of a study as it stood, which later edits never change."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from jobs.models import Job, JobOwner
from wearwise.montecarlo.results import Detail, Result
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Study


class RunQuerySet(models.QuerySet["Run"]):
    def finished(self) -> "RunQuerySet":
        return self.filter(job__status=Job.Status.DONE)


class Run(JobOwner):
    """The snapshot is the job's input; the result and its detail are the job's answer."""

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)
    revision = models.PositiveIntegerField()
    version_name = models.TextField(blank=True)
    fingerprint = models.CharField(max_length=64)
    intervals = models.JSONField(null=True)
    """None for the automatic search."""
    trials = models.PositiveBigIntegerField()
    seed = models.PositiveBigIntegerField()
    engine_version = models.PositiveIntegerField()

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="one_run_per_number")
        ]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("runs:detail", args=[self.pk])

    @property
    def document(self) -> StudyDocument:
        document: StudyDocument = self.job.input["study"]
        return document

    @cached_property
    def snapshot(self) -> Study:
        return Study.model_validate(self.document)

    @cached_property
    def result(self) -> Result:
        return Result.model_validate(self.job.result["result"])

    @cached_property
    def detail(self) -> Detail:
        """The recommended policy, seen over the mission."""
        return Detail.model_validate(self.job.result["detail"])

    def is_out_of_date(self, current_fingerprint: str | None) -> bool:
        """Whether an answer that affects the results has changed since."""
        return self.fingerprint != current_fingerprint
