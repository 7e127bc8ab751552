"""A study as a whole: its overview, its file and its end."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from accounts.models import Role
from elicitation.studies.access import study_for
from elicitation.studies.deleting import losses_of
from elicitation.studies.offers import offers_for
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import StudyRows, document_of
from elicitation.studies.summaries import summaries_of
from ui.downloads import download
from ui.pages import confirm
from wearwise.study import format_document


@require_GET
def overview(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    rows = StudyRows.load(stored)
    progress = progress_of(stored, rows.document())
    context = {
        "study": stored,
        "rows": rows,
        "progress": progress,
        "stages": zip(progress.steps, summaries_of(rows), strict=True),
        "offers": offers_for(stored, progress),
        "changes": stored.changes.select_related("user")[:4],
    }
    return render(request, "studies/overview.html", context)


@require_GET
def export(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    match request.GET.get("format", "json"):
        case "json":
            return download(format_document(document_of(stored), "json"), f"{stored.name}.json")
        case "yaml":
            return download(format_document(document_of(stored), "yaml"), f"{stored.name}.yaml")
    raise Http404("A study is exported as JSON or YAML.")


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    if request.method == "POST":
        stored.delete()
        messages.success(request, f"Deleted the study “{stored.name}”.")
        return redirect("project", stored.project_id)
    return confirm(
        request,
        title="Delete this study?",
        question=f"“{stored.name}” cannot be brought back, so export it first if you want a copy. "
        "You will lose:",
        button="Delete the study",
        cancel_url=stored.get_absolute_url(),
        consequences=losses_of(stored),
        layout="ui/study.html",
        context={"study": stored},
    )
