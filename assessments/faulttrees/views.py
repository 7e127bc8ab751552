"""A project's list of fault trees, and one tree's results and downloads."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import project_for, user_of
from accounts.models import Project, Role
from assessments import pages
from assessments.base import NAME_LENGTH, assessment_for
from assessments.faulttrees.analyses import current_analysis, start_analysis
from assessments.faulttrees.diagrams import node_url, reading_diagram
from assessments.faulttrees.frame import FAULT_TREES, problems_of, tree_context
from assessments.faulttrees.models import StoredTree
from wearwise.documents import to_csv, to_pdf, to_xlsx
from wearwise.errors import InputError
from wearwise.faulttree import FaultTree, check_tree, motor_example, report, to_open_psa
from wearwise.faulttree.edits import blank_tree
from wearwise.faulttree.validation import require_valid

_EVENTS_SHOWN = 200


def store_new(
    request: HttpRequest, project: Project, tree: FaultTree, name: str = ""
) -> StoredTree:
    name = name or tree.name[:NAME_LENGTH]
    stored = StoredTree(project=project, name=name, created_by=user_of(request))
    stored.store(tree)
    return stored


@require_GET
def index(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    trees = StoredTree.objects.filter(project=project).defer("document")
    examples = {"motor": "Large electric motor"}
    return pages.list_page(
        request, project, FAULT_TREES, trees, describe=lambda tree: tree.contents, examples=examples
    )


@require_POST
def create(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    if request.POST.get("example") == "motor":
        return redirect(store_new(request, project, motor_example()))
    stored = store_new(request, project, blank_tree(pages.posted_name(request, "System failure")))
    return redirect(node_url(stored, stored.tree.gates[0]))


@require_GET
def detail(request: HttpRequest, tree_id: int) -> HttpResponse:
    stored = assessment_for(request, StoredTree, tree_id)
    tree, problems = stored.tree, problems_of(stored)
    analysis, job = (None, None) if problems else current_analysis(stored)
    context = tree_context(stored, "Results", {}) | {
        "problems": problems,
        "job": job,
        "summary": analysis and report.summary(analysis),
        "findings": analysis and report.findings(tree, analysis),
        "diagram": reading_diagram(stored, request.GET),
        "events": report.event_table(tree, _EVENTS_SHOWN),
    }
    return render(request, "faulttrees/detail.html", context)


@require_POST
def analyse(request: HttpRequest, tree_id: int) -> HttpResponse:
    stored = assessment_for(request, StoredTree, tree_id, Role.ANALYST)
    if not check_tree(stored.tree):
        start_analysis(stored)
    return redirect(stored)


@require_GET
def download(request: HttpRequest, tree_id: int, extension: str) -> HttpResponse:
    stored = assessment_for(request, StoredTree, tree_id)
    if extension not in FAULT_TREES.downloads:
        raise Http404
    try:
        return pages.download(stored, extension, _exported(stored, extension))
    except InputError as error:
        messages.error(request, f"There is nothing to download yet. {error}")
        return redirect(stored)


def _exported(stored: StoredTree, extension: str) -> bytes:
    tree = stored.tree
    if extension == "xml":
        return to_open_psa(tree)
    require_valid(tree)
    analysis, _ = current_analysis(stored)
    if analysis is None:
        raise InputError("The tree has to be analysed first.")
    if extension == "pdf":
        return to_pdf(report.tree_report(tree, analysis))
    if extension == "xlsx":
        return to_xlsx(report.tree_tables(tree, analysis))
    return to_csv(report.cut_set_table(analysis))


@require_POST
def rename(request: HttpRequest, tree_id: int) -> HttpResponse:
    return pages.rename(request, assessment_for(request, StoredTree, tree_id, Role.ANALYST))


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, tree_id: int) -> HttpResponse:
    stored = assessment_for(request, StoredTree, tree_id, Role.ANALYST)
    return pages.delete_page(request, FAULT_TREES, stored)
