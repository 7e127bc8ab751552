from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django.db import models, transaction
from django.urls import reverse

from accounts.models import Project, User
from assessments.base import Assessment
from wearwise.fmsa import Band, Row, Scale
from wearwise.fmsa.rows import FIELDS


def scale_as_json(scale: Scale | None = None) -> dict[str, Any]:
    return {"format": "wearwise-fmsa-scale/1", **asdict(scale or Scale())}


class Worksheet(Assessment):
    stored_scale = models.JSONField(default=scale_as_json)
    source = models.TextField(blank=True)

    def get_absolute_url(self) -> str:
        return reverse("fmsa:worksheet", args=[self.pk])

    @property
    def scale(self) -> Scale:
        bands = tuple(Band(**band) for band in self.stored_scale["bands"])
        grade_sets = self.stored_scale["grade_sets"]
        return Scale(bands, tuple(tuple(map(tuple, triangles)) for triangles in grade_sets))

    def all_rows(self) -> list[Row]:
        return [Row(**values) for values in self.rows.values(*FIELDS)]


class WorksheetRow(models.Model):
    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="rows")
    position = models.PositiveIntegerField()  # the row's number, from 1 and without gaps
    component = models.TextField(blank=True)
    function = models.TextField(blank=True)
    failure_mode = models.TextField(blank=True)
    effect = models.TextField(blank=True)
    root_cause = models.TextField(blank=True)
    symptom = models.TextField(blank=True)
    detection_method = models.TextField(blank=True)
    location = models.TextField(blank=True)
    frequency = models.TextField(blank=True)
    det = models.FloatField(null=True, blank=True)
    sev = models.FloatField(null=True, blank=True)
    dgn = models.FloatField(null=True, blank=True)
    pgn = models.FloatField(null=True, blank=True)
    study = models.ForeignKey(
        "studies.StoredStudy", models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["position"]
        indexes = [models.Index(fields=["worksheet", "position"])]

    def __str__(self) -> str:
        return f"Row {self.position}"

    def get_absolute_url(self) -> str:
        worksheet = reverse("fmsa:worksheet", args=[self.worksheet_id])
        return f"{worksheet}?row={self.position}#row-{self.position}"

    def as_row(self) -> Row:
        return Row(**{key: getattr(self, key) for key in FIELDS})

    def text_of(self, key: str) -> str:
        """A cell as its input shows it."""
        value = getattr(self, key)
        return "" if value is None else value if isinstance(value, str) else f"{value:.15g}"


@transaction.atomic
def create_worksheet(
    project: Project, user: User, name: str, rows: Sequence[Row], source: str = ""
) -> Worksheet:
    sheet = Worksheet.objects.create(project=project, created_by=user, name=name, source=source)
    stored = (
        WorksheetRow(worksheet=sheet, position=n, **{key: getattr(row, key) for key in FIELDS})
        for n, row in enumerate(rows, 1)
    )
    WorksheetRow.objects.bulk_create(stored, batch_size=1000)
    return sheet
