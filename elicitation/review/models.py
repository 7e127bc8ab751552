"""The log of a study's review. Rows are only ever added."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Verdict(models.Model):
    """One agreement, request, reply, withdrawal or overruling, about one item as it then read."""

    class Kind(models.TextChoices):
        AGREED = "agreed"
        RECORDED = "recorded"
        REQUESTED = "requested"
        WITHDRAWN = "withdrawn"
        REPLIED = "replied"
        OVERRULED = "overruled"

    study = models.ForeignKey("studies.StoredStudy", models.CASCADE, related_name="verdicts")
    kind = models.CharField(max_length=10, choices=Kind)
    digest = models.CharField(max_length=64)
    # The key follows an item by its names, and the anchor by its row: through a rename.
    key = models.CharField(max_length=40)
    anchor = models.CharField(max_length=40)
    title = models.TextField()
    statement = models.TextField(blank=True)
    comment = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # As it was at the time, because people can change their names.
    user_name = models.TextField(blank=True, db_default="")
    # The expert who was present for a recorded agreement, or whose request was overruled.
    expert_name = models.TextField(blank=True)
    # For an overruling: the last of the requests that it covers.
    overrules = models.ForeignKey("self", models.CASCADE, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        expert = self.expert_name or "the expert"
        deeds = {
            "agreed": "agreed",
            "recorded": f"recorded that {expert} agreed in the interview",
            "requested": "asked for a change",
            "withdrawn": "withdrew",
            "replied": "replied",
            "overruled": f"overruled {expert}",
        }
        return f"{self.user_name or self.user} {deeds[self.kind]}"

    @property
    def is_agreement(self) -> bool:
        return self.kind in (self.Kind.AGREED, self.Kind.RECORDED)
