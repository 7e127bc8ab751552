"""An analyst takes a run's better policy into a new version, for the expert to review."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from accounts.models import Role
from elicitation.studies.places import MAINTENANCE
from elicitation.studies.versions import adopt_version
from simulation.runs.access import run_for
from simulation.runs.freshness import fingerprint_of
from wearwise import advice
from wearwise.errors import InputError
from wearwise.readback.policy_changes import ADOPTED
from wearwise.report.advice.policies import better_policy, changes_of
from wearwise.study.forms import StudyDocument

OUT_OF_DATE = (
    "The study has changed since this run, so its policy may no longer be better. Start a new run."
)


@require_POST
def adopt(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id, Role.ANALYST)
    better = better_policy(run.advice) if run.job.is_done and run.advice else None
    if better is None or (policy := better.policy) is None:
        messages.error(request, "This run found no better policy.")
        return redirect("reports:detail", run.pk)
    stored, source = run.study, f"the better policy of run {run.number}"
    review = redirect(f"{MAINTENANCE.url(stored.pk)}?part=review")

    def change(document: StudyDocument) -> StudyDocument:
        if fingerprint_of(document) != run.fingerprint:
            raise InputError(OUT_OF_DATE)
        adopted = advice.adopt(document, policy)
        adopted.setdefault("words", {})[ADOPTED] = "\n".join(changes_of(run.snapshot, policy))
        return adopted

    try:
        version = adopt_version(stored, request.user, change, name="Another policy", source=source)
    except InputError as error:
        stored.refresh_from_db(fields=["revision"])
        if stored.versions.filter(source=source, revision=stored.revision).exists():
            return review  # a double click
        messages.error(request, str(error))
        return redirect("reports:detail", run.pk)
    messages.success(
        request,
        f"The study now has this policy, as the version “{version.name}”. Ask the expert to review "
        "it, and then run the study again. To go back, see History.",
    )
    return review
