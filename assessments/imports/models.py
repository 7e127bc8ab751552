import uuid

from django.conf import settings
from django.db import models

from accounts.models import Project
from assessments.base import NAME_LENGTH


class Upload(models.Model):
    """A file kept between its upload and its import, so that the preview can read it again."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=NAME_LENGTH)
    content = models.BinaryField()
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
