"""A set of life data in a project."""

from copy import copy
from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from accounts.models import Project, User
from assessments.base import Assessment
from elicitation.studies.models import StoredStudy
from jobs.fields import ExactJSONField
from wearwise.lifedata import Fits, LifeData, fit
from wearwise.lifedata.fuzzy import Hours
from wearwise.text import quoted

FORMAT = "wearwise-life-data/1"


class DataSet(Assessment):
    content = ExactJSONField()
    summary = models.TextField()
    source = models.TextField(blank=True)
    running_hours = ExactJSONField(null=True)
    """The least, usual and most in a year."""
    mode = ""
    """The failure mode that `data` and `fits` are about; empty for all together. Never stored."""

    def get_absolute_url(self) -> str:
        return reverse("lifedata:fits", args=[self.pk])

    def of_mode(self, mode: str) -> "DataSet":
        """The same set, narrowed to one failure mode. An unknown one raises InputError."""
        if not mode:
            return self
        narrowed = copy(self)
        narrowed.mode, narrowed.data = mode, self.whole.of_mode(mode)
        vars(narrowed).pop("fits", None)
        return narrowed

    @cached_property
    def whole(self) -> LifeData:
        return LifeData(
            *(self.content[key] for key in ("times", "failed", "counts", "unit")),
            **{key: self.content.get(key) for key in ("last_good", "entries", "modes")},
        )

    @cached_property
    def data(self) -> LifeData:
        return self.whole

    @property
    def title(self) -> str:
        return f"{self.name}, mode {self.mode}" if self.mode else self.name

    @cached_property
    def fits(self) -> Fits:
        return fit(self.data)

    @property
    def hours(self) -> Hours | None:
        return tuple(self.running_hours) if self.running_hours else None


class StudyCheck(models.Model):
    """A stored reality check of a study against life data.

    Each of the study's reports repeats it.
    """

    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="+")
    data_set = models.ForeignKey(DataSet, models.CASCADE, related_name="checks")
    mode = models.TextField(blank=True)
    interval = models.FloatField(null=True)
    """At which the units were inspected, in `clock_unit`. None if they ran to failure."""
    conversion = models.FloatField()
    """One unit of time in the data, in `clock_unit`."""
    clock_unit = models.TextField()
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    checked_at = models.DateTimeField(auto_now=True)
    disagreement = models.TextField(blank=True)
    """What it found when it was made, if the data differed from the study."""

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["study", "data_set"], name="one_check_a_data_set"),
        )

    def __str__(self) -> str:
        return self.source

    @property
    def source(self) -> str:
        mode = f", mode {quoted(self.mode)}" if self.mode else ""
        return f"the life data {quoted(self.data_set.name, 80)}{mode}"

    def withdraw(self, user: User) -> None:
        """Take the check out of the reports. That it had disagreed stays on them."""
        if self.disagreement:
            WithdrawnCheck.objects.create(
                study=self.study,
                source=self.source,
                disagreement=self.disagreement,
                withdrawn_by=str(user),
            )
        self.delete()


class WithdrawnCheck(models.Model):
    """A check that disagreed with a study, and was then removed or made with other settings."""

    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="+")
    source = models.TextField()
    disagreement = models.TextField()
    withdrawn_by = models.TextField()
    withdrawn_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.source


def create_data_set(
    project: Project,
    user: User,
    name: str,
    data: LifeData,
    source: str = "",
    hours: Hours | None = None,
) -> DataSet:
    columns = {"times": data.times, "failed": data.failed, "counts": data.counts}
    if not data.is_right_censored:
        columns |= {"last_good": data.last_good, "entries": data.entries}
    if any(data.modes):
        columns["modes"] = data.modes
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
