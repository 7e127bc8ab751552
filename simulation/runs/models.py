"""A run, which simulates a study as it stood, and a manager's decision on its advice."""

from functools import cached_property
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.urls import reverse

from jobs.models import Job, JobOwner
from wearwise.advice.results import Advice
from wearwise.montecarlo.results import Detail, Result
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Study


class RunQuerySet(models.QuerySet["Run"]):
    def finished(self) -> "RunQuerySet":
        return self.filter(job__status=Job.Status.DONE)


class BaseRun(JobOwner):
    """A numbered simulation of something as it stood. The snapshot is the job's input."""

    REPORT_ROUTES: ClassVar[str]
    """Before "detail", "download", "approve", "share" or "revoke", it makes a route's name."""

    number = models.PositiveIntegerField()
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)
    revision = models.PositiveIntegerField()
    fingerprint = models.CharField(max_length=64)
    seed = models.PositiveBigIntegerField()
    engine_version = models.PositiveIntegerField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        raise NotImplementedError

    def report_url(self, action: str = "detail") -> str:
        return reverse(self.REPORT_ROUTES + action, args=[self.pk])

    def is_out_of_date(self, current_fingerprint: str | None) -> bool:
        """Whether an answer that affects the results has changed since."""
        return self.fingerprint != current_fingerprint


class Run(BaseRun):
    """A study's run. The advice, result and detail are the job's answer."""

    REPORT_ROUTES = "reports:"

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="runs")
    version_name = models.TextField(blank=True)
    intervals = models.JSONField(null=True)
    """None for the automatic search."""
    trials = models.PositiveBigIntegerField()
    has_advice = models.BooleanField(default=False, db_default=False)
    """False for the runs of release 1.0.0, which found only the model's own optimum."""
    headline = models.TextField(blank=True, db_default="")
    """What it recommends. Empty until `headlines.fill_headlines` has seen it finished."""

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="one_run_per_number")
        ]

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
    def advice(self) -> Advice | None:
        return Advice.model_validate(self.job.result["advice"]) if self.has_advice else None

    @cached_property
    def result(self) -> Result:
        return Result.model_validate(self.job.result["result"])

    @cached_property
    def detail(self) -> Detail:
        """The recommended policy, seen over the mission."""
        return Detail.model_validate(self.job.result["detail"])


class BaseApproval(models.Model):
    """A manager's decision on some advice. It is never edited: a later one replaces it.

    It keeps its own words, so that it outlasts its run and its maker's account.
    """

    fingerprint = models.CharField(max_length=64)
    """Of what was simulated. The decision lapses when that changes."""
    choice = models.TextField()
    """Such as "Inspect every 2 years (3,200 working hours)"."""
    follows_advice = models.BooleanField()
    reason = models.TextField(blank=True)
    grounds = models.TextField(blank=True)
    """The report on which it was taken, and what that expected of the choice."""
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    approver_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.approver_name}: {self.choice}"

    def has_lapsed(self, current_fingerprint: str | None) -> bool:
        return self.fingerprint != current_fingerprint


class Approval(BaseApproval):
    """The decision on a study's inspection interval."""

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="approvals")
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="approvals")
    interval = models.FloatField(null=True)
    """In the study's clock unit. None is running to failure."""
    downtime_cost = models.FloatField(null=True)
    """The price of an hour of downtime that the manager tried, if not the study's own."""
