"""The robustness analysis of one run."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from jobs.models import JobOwner
from wearwise.robustness.results import Robustness


class Analysis(JobOwner):
    run = models.OneToOneField("runs.Run", models.CASCADE, related_name="analysis")

    class Meta:
        ordering = ["-run_id"]
        verbose_name_plural = "analyses"

    def __str__(self) -> str:
        return f"Robustness of {str(self.run).lower()}"

    def get_absolute_url(self) -> str:
        return reverse("robustness:detail", args=[self.run_id])

    @cached_property
    def robustness(self) -> Robustness:
        return Robustness.model_validate(self.job.result)
