"""The units of a study or an asset, what was recorded about them, and who changed that."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Project
from elicitation.studies.models import StoredStudy
from jobs.fields import ExactJSONField
from plant.assets.models import StoredAsset

TAG_LENGTH = 100


class Register(models.Model):
    """The list of the units of one study, or of one asset."""

    study = models.OneToOneField(StoredStudy, models.CASCADE, null=True, related_name="register")
    asset = models.OneToOneField(StoredAsset, models.CASCADE, null=True, related_name="register")
    revision = models.PositiveIntegerField(default=0)
    """Rises with every change to a unit or a record."""

    def __str__(self) -> str:
        return self.owner.name

    def get_absolute_url(self) -> str:
        return reverse("units:study" if self.study_id else "units:asset", args=[self.owner.pk])

    @property
    def owner(self) -> StoredStudy | StoredAsset:
        owner = self.study or self.asset
        assert owner is not None
        return owner

    @property
    def project(self) -> Project:
        return self.owner.project


class Unit(models.Model):
    """A position in the plant. The components that are fitted there follow each other."""

    register = models.ForeignKey(Register, models.CASCADE, related_name="units")
    tag = models.CharField(max_length=TAG_LENGTH)
    key = models.TextField()
    """The tag as it is compared: see `key_of`."""
    former_keys = models.JSONField(default=list)
    """From before a rename, so that an old file still finds the unit."""
    group = models.TextField(blank=True)
    """Such as "Oil type: ester", where a factor differs across the fleet."""
    retired = models.BooleanField(default=False)
    """It is left out of the plan. Its records still count."""
    entry = models.ForeignKey("LogEntry", models.SET_NULL, null=True, related_name="added_units")
    """The change that added it."""

    class Meta:
        ordering = ["key", "pk"]
        constraints = [models.UniqueConstraint(fields=["register", "key"], name="one_unit_a_tag")]

    def __str__(self) -> str:
        return self.tag

    def get_absolute_url(self) -> str:
        return reverse("units:unit", args=[self.pk])


def key_of(tag: str) -> str:
    """Tags that differ only in case or spacing name the same unit."""
    return " ".join(tag.split()).casefold()


class StateList(models.Model):
    """A study's states as they stood when a finding was recorded."""

    study = models.ForeignKey(StoredStudy, models.CASCADE, related_name="+")
    ids = models.JSONField()
    names = models.JSONField()
    matches = ExactJSONField(default=list)
    """What an analyst said of later lists: each has `ids`, `names`, and `places` (by old state)."""

    def __str__(self) -> str:
        return " → ".join(self.names)


class LogEntry(models.Model):
    """One change to a register."""

    register = models.ForeignKey(Register, models.CASCADE, related_name="log")
    unit = models.ForeignKey(Unit, models.SET_NULL, null=True, related_name="log")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.TextField()
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    is_import = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text


class Event(models.TextChoices):
    INSTALLED = "installed", "Installed"
    INSPECTION = "inspection", "Inspection"
    REPAIR = "repair", "Repair"
    REPLACEMENT = "replacement", "Replacement"
    FAILURE = "failure", "Failure"
    IN_SERVICE = "in_service", "Still in service"


class Record(models.Model):
    """One event in the life of a unit. It has a date, a meter reading, or both."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="records")
    study = models.ForeignKey(StoredStudy, models.CASCADE, null=True, related_name="records")
    """The study, or the asset's mode, that it is about. None is the whole of an asset's unit."""
    part = models.TextField(blank=True)
    """With `study`, it names the asset's mode."""
    event = models.CharField(max_length=12, choices=Event)
    date = models.DateField(null=True)
    seconds = models.PositiveIntegerField(default=0)
    """Since midnight, where a file gave the time of day."""
    meter = models.FloatField(null=True)
    """The position's running hours or operations. It runs on through replacements."""
    in_operations = models.BooleanField(default=False)
    states = models.ForeignKey(StateList, models.CASCADE, null=True, related_name="records")
    state = models.PositiveSmallIntegerField(null=True)
    """A place in `states`, from 0."""
    indicator = models.TextField(blank=True)
    indicator_row = models.PositiveBigIntegerField(null=True)
    """The id of the indicator's row, which follows a rename. The name outlasts the row."""
    reading = models.FloatField(null=True)
    note = models.TextField(blank=True)
    withdrawn = models.BooleanField(default=False)
    first_given = ExactJSONField(null=True)
    """Once it is corrected: its event and time before that, by which a repeat is still known."""
    entry = models.ForeignKey(LogEntry, models.CASCADE, related_name="records")
    """The change that added it."""

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_event_display()

    @property
    def mode_key(self) -> tuple[int | None, str]:
        return self.study_id, self.part
