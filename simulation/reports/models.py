"""A report is made afresh from its run, so only the link that shares it is stored."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from accounts.models import new_token


class ShareLink(models.Model):
    """Lets anyone who has it read one report. Revoking deletes it."""

    run = models.OneToOneField("runs.Run", models.CASCADE, related_name="share_link")
    token = models.CharField(max_length=64, unique=True, default=new_token)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"The link to the report of {self.run}"

    def get_absolute_url(self) -> str:
        return reverse("reports:shared", args=[self.token])
