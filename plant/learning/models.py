"""What a study's records taught at one time."""

from functools import cached_property

from django.db import models
from django.utils import timezone

from jobs.models import JobOwner
from wearwise.learning import Learning
from wearwise.study.schema import Study


class Lesson(JobOwner):
    """A study keeps its latest lesson, and those that it has adopted."""

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="lessons")
    fingerprint = models.CharField(max_length=64)
    """Of the study that it started from."""
    records_digest = models.CharField(max_length=64)
    options = models.JSONField(default=dict)
    """What the analyst chose to assume, as fields of `wearwise.learning.LearningOptions`."""
    created_at = models.DateTimeField(default=timezone.now)
    version = models.ForeignKey("studies.Version", models.SET_NULL, null=True, related_name="+")
    adopted_fingerprint = models.CharField(max_length=64, blank=True)
    """Of the study just after it was adopted. Empty until then."""

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Lesson {self.pk} of study {self.study_id}"

    @cached_property
    def learning(self) -> Learning:
        return Learning.model_validate(self.job.result)

    @cached_property
    def snapshot(self) -> Study:
        """The study as learnt, which gives the calendar and the currency of the figures."""
        return Study.model_validate(self.learning.document)
