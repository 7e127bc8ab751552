"""A study as rows.

Whatever rules refer to is a row, so a rename carries through. Each row keeps its other answers
under the study file's own keys, and an unanswered key is absent, so a study may be incomplete.
"""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from jobs.fields import ExactJSONField


class Base(models.TextChoices):
    """The two rule bases."""

    AGEING = "ageing"
    REPAIR = "repair"


class Scale(models.TextChoices):
    """What a fuzzy set describes."""

    LEVEL = "level"
    TIME = "time"
    LIKELIHOOD = "likelihood"


# Which factors a grid of rules asks about while its rules cannot tell, by `grid_key`. It is kept
# among the state's answers, but is no part of the study file.
ASKED = "grid_factors"


def grid_key(base: str, state_id: int, outcome_id: int | None) -> str:
    return f"{base}-{state_id}" + (f"-to-{outcome_id}" if outcome_id else "")


class StoredStudy(models.Model):
    project = models.ForeignKey("accounts.Project", models.CASCADE, related_name="studies")
    name = models.TextField()
    answers = ExactJSONField(default=dict)
    revision = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("studies:overview", args=[self.pk])

    def catch_up(self, later: "StoredStudy") -> None:
        """Take the content of a later reading of the same study."""
        self.name, self.answers = later.name, later.answers
        self.revision, self.changed_at = later.revision, later.changed_at


class NamedRow(models.Model):
    position = models.PositiveIntegerField()
    name = models.TextField()

    class Meta:
        abstract = True
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name


class IndicatorRow(NamedRow):
    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="indicators")
    answers = ExactJSONField(default=dict)


class StateRow(NamedRow):
    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="states")
    answers = ExactJSONField(default=dict)


class FactorRow(NamedRow):
    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="factors")
    base = models.CharField(max_length=10, choices=Base)
    answers = ExactJSONField(default=dict)


class SetRow(NamedRow):
    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="sets")
    scale = models.CharField(max_length=10, choices=Scale)
    # Only a level has a factor.
    factor = models.ForeignKey(FactorRow, models.CASCADE, null=True, related_name="sets")
    shape = ExactJSONField()


class RuleRow(models.Model):
    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="rules")
    base = models.CharField(max_length=10, choices=Base)
    position = models.PositiveIntegerField()
    state = models.ForeignKey(StateRow, models.CASCADE, related_name="+")
    levels = models.ManyToManyField(SetRow, related_name="+")
    then = models.ForeignKey(SetRow, models.CASCADE, related_name="+")
    # Only a repair rule has an outcome, and there none means "unchanged".
    outcome = models.ForeignKey(StateRow, models.CASCADE, null=True, related_name="+")
    words = models.TextField(blank=True)
    derived = models.BooleanField(default=False, db_default=False)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.base} rule {self.position + 1}"


class Change(models.Model):
    """One entry of a study's history. It made the study's `revision`."""

    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="changes")
    revision = models.PositiveIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    # The browser's name for its request, by which a repeat of it is known.
    request_id = models.CharField(max_length=64, blank=True, db_index=True)

    class Meta:
        ordering = ["-revision"]
        constraints = [
            models.UniqueConstraint(fields=["study", "revision"], name="one_change_a_revision")
        ]

    def __str__(self) -> str:
        return self.text


class Version(models.Model):
    """A named copy of the study as it stood at `revision`."""

    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="versions")
    name = models.TextField()
    revision = models.PositiveIntegerField()
    document = ExactJSONField()
    # Where its changes came from, if not from an interview.
    source = models.TextField(blank=True, db_default="")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


Row = StoredStudy | NamedRow | RuleRow
