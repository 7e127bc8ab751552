"""The links that share reports. A report itself is not stored: it is made from its run."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone

from accounts import membership
from accounts.models import SHARERS, Membership, Project, User, new_token


class ShareLinkQuerySet(models.QuerySet["ShareLink"]):
    def live(self) -> "ShareLinkQuerySet":
        """The links that have not expired, and whose maker may still share the report."""
        maker = Membership.objects.active().filter(
            Q(project=OuterRef("run__study__project")) | Q(project=OuterRef("job__project")),
            user=OuterRef("created_by"),
            role__in=SHARERS,
        )
        return self.filter(Q(expires_at=None) | Q(expires_at__gt=timezone.now()), Exists(maker))

    def of_project(self, project: Project) -> "ShareLinkQuerySet":
        return self.filter(Q(run__study__project=project) | Q(job__project=project))


class ShareLink(models.Model):
    """Lets anyone who has it read one report. Revoking deletes it."""

    run = models.OneToOneField("runs.Run", models.CASCADE, null=True, related_name="share_link")
    """A study's run. Any other kind is known by its `job`, and named by `subject`."""
    job = models.OneToOneField("jobs.Job", models.CASCADE, null=True, related_name="+")
    subject = models.TextField(blank=True, db_default="")
    token = models.CharField(max_length=64, unique=True, default=new_token)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)

    objects = ShareLinkQuerySet.as_manager()

    def __str__(self) -> str:
        return f"The link to a report of {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("reports:shared", args=[self.token])

    @property
    def name(self) -> str:
        """Of what the report is about."""
        return self.run.study.name if self.run else self.subject


@receiver(membership.changed)
def _delete_ended_links(project: Project, user: User, **_: Any) -> None:
    """Delete the links that a change has ended, so that they do not return with their maker."""
    made = ShareLink.objects.of_project(project).filter(created_by=user)
    made.exclude(pk__in=made.live()).delete()
