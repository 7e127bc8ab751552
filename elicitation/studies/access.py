"""Who may open a study."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import project_for
from accounts.models import Role
from elicitation.studies.models import StoredStudy


def study_for(request: HttpRequest, study_id: int, *roles: Role) -> StoredStudy:
    """The study, for a member of its project who has one of the roles (any, if none is given)."""
    stored = get_object_or_404(StoredStudy, pk=study_id)
    stored.project = project_for(request, stored.project_id, *roles)
    return stored
