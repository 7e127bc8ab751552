from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.models import Role
from elicitation.studies.access import study_for
from simulation.runs.models import Run


def run_for(request: HttpRequest, run_id: int, *roles: Role) -> Run:
    """The run, for those to whom `study_for` gives its study."""
    run = get_object_or_404(Run.objects.select_related("job", "started_by"), pk=run_id)
    run.study = study_for(request, run.study_id, *roles)
    return run
