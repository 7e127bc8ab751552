"""An asset: studies of one project that stop together, with its history, runs and decisions."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from jobs.fields import ExactJSONField
from simulation.runs.models import BaseApproval, BaseRun
from wearwise.assets.results import AssetAdvice, PlanOutlook
from wearwise.assets.schema import Asset


class StoredAsset(models.Model):
    project = models.ForeignKey("accounts.Project", models.CASCADE, related_name="assets")
    name = models.TextField()
    answers = ExactJSONField(default=dict)
    """All but the name and the modes, under the file's keys. An unanswered key is absent.

    A length of time is a `lengths.Length`, since the studies may not have a calendar yet.
    """
    revision = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("assets:overview", args=[self.pk])


class ModeRow(models.Model):
    """One way in which a part wears out. It links to its study, and so follows every edit."""

    asset = models.ForeignKey(StoredAsset, models.CASCADE, related_name="modes")
    position = models.PositiveIntegerField()
    part = models.TextField()
    study = models.ForeignKey("studies.StoredStudy", models.SET_NULL, null=True, related_name="+")
    """None once the study is deleted. The asset then cannot run until someone settles the mode."""
    study_name = models.TextField()
    """As it was when the asset was last saved, to name a study that has gone."""
    today = ExactJSONField(null=True)
    """Today's interval in this asset, as a `lengths.Length`: 0 is never. None is the study's."""

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.study.name if self.study else self.study_name


class AssetChange(models.Model):
    """One entry of an asset's history. It made the asset's `revision`."""

    asset = models.ForeignKey(StoredAsset, models.CASCADE, related_name="changes")
    revision = models.PositiveIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    layout = ExactJSONField()
    """The asset as the change left it, with its studies by their ids."""

    class Meta:
        ordering = ["-revision"]
        constraints = [
            models.UniqueConstraint(fields=["asset", "revision"], name="one_asset_change_each")
        ]

    def __str__(self) -> str:
        return self.text


class AssetRun(BaseRun):
    """A search for an asset's plan. The advice is the job's answer."""

    REPORT_ROUTES = "assets:report_"

    asset = models.ForeignKey(StoredAsset, models.CASCADE, related_name="runs")
    study_ids = models.JSONField()
    """Of the stored study behind each mode of the snapshot."""

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["asset", "number"], name="one_asset_run_per_number")
        ]

    def get_absolute_url(self) -> str:
        return reverse("assets:run", args=[self.pk])

    @property
    def document(self) -> dict[str, Any]:
        document: dict[str, Any] = self.job.input["asset"]
        return document

    @property
    def headline(self) -> str:
        headline: str = self.job.result["headline"]
        return headline

    @cached_property
    def snapshot(self) -> Asset:
        return Asset.model_validate(self.document)

    @cached_property
    def advice(self) -> AssetAdvice:
        return AssetAdvice.model_validate(self.job.result["advice"])


class AssetApproval(BaseApproval):
    """The decision on an asset's plan."""

    asset = models.ForeignKey(StoredAsset, models.CASCADE, related_name="approvals")
    run = models.ForeignKey(AssetRun, models.SET_NULL, null=True, related_name="approvals")
    outlook = ExactJSONField()
    """The plan approved, with what was expected of it."""

    @property
    def plan(self) -> PlanOutlook:
        return PlanOutlook.model_validate(self.outlook)
