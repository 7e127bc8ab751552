"""A set of life data in a project."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from accounts.models import Project, User
from assessments.base import Assessment
from jobs.fields import ExactJSONField
from wearwise.lifedata import Fits, LifeData, fit
from wearwise.lifedata.fuzzy import Hours

FORMAT = "wearwise-life-data/1"


class DataSet(Assessment):
    content = ExactJSONField()
    summary = models.TextField()
    source = models.TextField(blank=True)
    running_hours = ExactJSONField(null=True)
    """The least, usual and most in a year."""

    def get_absolute_url(self) -> str:
        return reverse("lifedata:fits", args=[self.pk])

    @cached_property
    def data(self) -> LifeData:
        return LifeData(*(self.content[key] for key in ("times", "failed", "counts", "unit")))

    @cached_property
    def fits(self) -> Fits:
        return fit(self.data)

    @property
    def hours(self) -> Hours | None:
        return tuple(self.running_hours) if self.running_hours else None


def create_data_set(
    project: Project,
    user: User,
    name: str,
    data: LifeData,
    source: str = "",
    hours: Hours | None = None,
) -> DataSet:
    columns = {"times": data.times, "failed": data.failed, "counts": data.counts}
    content = {key: column.tolist() for key, column in columns.items()}
    return DataSet.objects.create(
        project=project,
        created_by=user,
        name=name,
        content={"format": FORMAT, "unit": data.unit, **content},
        summary=data.summary(),
        source=source,
        running_hours=hours,
    )
