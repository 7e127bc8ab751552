"""What lists need to know about each study, stored so that they need not read the studies."""

from django.conf import settings
from django.db import models


class Listing(models.Model):
    """A study in a few columns. It is derived, and `refreshing` makes it anew when it is stale."""

    class Review(models.TextChoices):
        OPEN = "open"
        DISPUTED = "disputed"
        RECORDED = "recorded"
        OVERRULED = "overruled"
        AGREED = "agreed"

    study = models.OneToOneField(
        "studies.StoredStudy", models.CASCADE, primary_key=True, related_name="listing"
    )
    # What it was made by, and from.
    release = models.CharField(max_length=40)
    revision = models.PositiveIntegerField()
    last_verdict = models.PositiveBigIntegerField()
    # Without capitals or accents, which the two databases treat differently.
    sort_name = models.TextField()
    search_text = models.TextField()

    ready = models.BooleanField()
    progress = models.TextField()
    next_url = models.TextField()
    fingerprint = models.CharField(max_length=64, blank=True)
    """Empty for a draft."""
    review = models.CharField(max_length=10, choices=Review)
    has_overruled = models.BooleanField(db_default=False)
    has_recorded = models.BooleanField(db_default=False)
    """Whether any item is so, whatever `review` says of the whole."""
    review_label = models.TextField()
    review_tone = models.CharField(max_length=10)

    def __str__(self) -> str:
        return self.sort_name


class Task(models.Model):
    """Something that a study's review waits for. It is made anew with the study's listing."""

    class Kind(models.TextChoices):
        REVIEW = "review"  # for any expert
        REQUEST = "request"  # for any analyst
        ANSWER = "answer"  # for `objector`, whose request has met with an amendment or a reply

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    objector = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+"
    )
    text = models.TextField()
    occasion = models.CharField(max_length=64)
    """Changes when there is news that deserves another notice."""

    def __str__(self) -> str:
        return self.text


class Notice(models.Model):
    """The fact that a person has been mailed about something that still waits for them."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    subject = models.CharField(max_length=200)
    """A `Wait.identity`."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "subject"], name="one_notice_each")]

    def __str__(self) -> str:
        return self.subject
