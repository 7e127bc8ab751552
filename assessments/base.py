"""What worksheets, life data and fault trees have in common."""

from typing import TypeVar

from django.conf import settings
from django.db import models
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import project_for
from accounts.models import Project

NAME_LENGTH = 200


class Assessment(models.Model):
    project_id: int
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    name = models.CharField(max_length=NAME_LENGTH)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created = models.DateTimeField(auto_now_add=True)
    updated = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        raise NotImplementedError


AnyAssessment = TypeVar("AnyAssessment", bound=Assessment)


def assessment_for(
    request: HttpRequest, model: type[AnyAssessment], pk: int, *roles: str
) -> AnyAssessment:
    """The assessment, for those whom `project_for` admits to its project."""
    item = get_object_or_404(model, pk=pk)
    item.project = project_for(request, item.project_id, *roles)
    return item
