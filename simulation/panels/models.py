"""Rounds in which several experts answer a study alone, and what was decided from them."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from jobs.fields import ExactJSONField
from jobs.models import JobOwner
from wearwise.experts import Comparison
from wearwise.experts.sheets import label_of
from wearwise.study.schema import Study


class Method(models.TextChoices):
    """How the experts' answers become the advice."""

    EQUAL = "equal", "Equal weights"
    SET = "set", "Weights set by the analyst"
    EARNED = "earned", "Weights earned on seed questions"
    CONSENSUS = "consensus", "A consensus"
    ALONE = "alone", "The first expert’s answers alone"


class Round(models.Model):
    """One asking of several experts. A study has at most one that is open: its last."""

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="rounds")
    number = models.PositiveIntegerField()
    vault = models.OneToOneField("accounts.Project", models.CASCADE, related_name="+")
    """Holds the answer sheets. It has no members, so no ordinary page or list can reach them."""
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)
    closed_by = models.TextField(blank=True)
    first_answers = ExactJSONField(null=True)
    """The study with every finished sheet in its pool, at the closing. It is never changed."""
    anonymous = models.BooleanField(default=False)
    method = models.CharField(max_length=10, choices=Method, default=Method.EQUAL)
    """How the seats came by their weights."""
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="one_round_per_number")
        ]

    def __str__(self) -> str:
        return f"Round {self.number}"

    @property
    def is_open(self) -> bool:
        return self.closed_at is None

    @cached_property
    def experts(self) -> list["Seat"]:
        """Everyone who was asked, the study's own expert first."""
        return list(self.seats.filter(is_consensus=False).select_related("sheet", "user"))

    @property
    def pooled(self) -> list["Seat"]:
        """Those whose answers count, once the round is closed."""
        return [seat for seat in self.experts if not seat.left_out]


class Seat(models.Model):
    """One expert's place in a round, or the sheet on which the consensus is written."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="seats")
    position = models.PositiveSmallIntegerField()
    """0 for the expert whose answers the study itself holds."""
    name = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    is_consensus = models.BooleanField(default=False)
    had_seen = models.BooleanField(default=False)
    """The expert had reviewed the study's own answers before being asked."""
    token = models.CharField(max_length=64, blank=True, db_index=True)
    """Of the private link, for an expert without an account. Empty if there is none."""
    linked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    sheet = models.OneToOneField("studies.StoredStudy", models.CASCADE, related_name="+")
    """The first expert's stays blank until the round is closed."""
    outline = ExactJSONField(default=dict)
    """The study's states and factors as the sheet last took them over."""
    is_outdated = models.BooleanField(default=False)
    """They have changed in meaning since the expert answered."""
    handed_in_at = models.DateTimeField(null=True)
    handed_in_how = models.TextField(blank=True)
    left_out = models.BooleanField(default=False)
    """The expert did not finish."""
    weight = models.FloatField(default=1)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("panels:sheet", args=[self.pk, "start"])

    @property
    def is_first(self) -> bool:
        return self.position == 0 and not self.is_consensus

    @property
    def label(self) -> str:
        return label_of(self.position)


class SeedQuestion(models.Model):
    """A question whose answer the analyst knows, and the experts do not."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="questions")
    text = models.TextField()
    unit = models.TextField(blank=True)
    truth = models.FloatField()
    logarithmic = models.BooleanField(default=False)
    source = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class SeedAnswer(models.Model):
    """An expert's 5 %, 50 % and 95 % quantiles, in the question's unit."""

    seat = models.ForeignKey(Seat, models.CASCADE, related_name="seed_answers")
    question = models.ForeignKey(SeedQuestion, models.CASCADE, related_name="answers")
    low = models.FloatField()
    middle = models.FloatField()
    high = models.FloatField()
    is_final = models.BooleanField(default=False)
    """It comes from an earlier round, after which the true value was told."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["seat", "question"], name="one_seed_answer_each")
        ]

    def __str__(self) -> str:
        return f"{self.seat} on {self.question}"

    @property
    def values(self) -> list[float]:
        return [self.low, self.middle, self.high]


class Decision(models.Model):
    """What the study took from a round, from its `revision` on. Rows are only ever added."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="decisions")
    method = models.CharField(max_length=10, choices=Method)
    weights = models.JSONField(default=list)
    """Those of the round's pooled seats, as shares; none without a pool."""
    reason = models.TextField(blank=True)
    digest = models.CharField(max_length=64)
    """The `numbers_digest` of the study as this left it."""
    revision = models.PositiveIntegerField()
    by = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.get_method_display()


class Comparing(JobOwner):
    """The job that compares the experts of one pooled study."""

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="comparings")
    fingerprint = models.CharField(max_length=64)
    seed = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Comparison of experts {self.pk}"

    @cached_property
    def snapshot(self) -> Study:
        return Study.model_validate(self.job.input["study"])

    @cached_property
    def comparison(self) -> Comparison | None:
        return Comparison.model_validate(self.job.result) if self.job.is_done else None
