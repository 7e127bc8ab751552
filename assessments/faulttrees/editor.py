"""Building a tree: the diagram, with one panel beside it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from accounts.models import Role
from assessments import pages
from assessments.base import assessment_for
from assessments.faulttrees.diagrams import editing_diagram, node_url, panel_url, sheet_query
from assessments.faulttrees.frame import problems_of, tree_context
from assessments.faulttrees.models import StoredTree
from assessments.faulttrees.panels import PANELS
from assessments.faulttrees.panels.base import Panel
from assessments.faulttrees.panels.links import dependency_in
from assessments.faulttrees.panels.nodes import NodePanel
from assessments.faulttrees.panels.settings import SettingsPanel
from ui.pages import confirm
from wearwise.errors import InputError
from wearwise.faulttree import BasicEvent, Gate, edits
from wearwise.faulttree.model import Node, inputs_of
from wearwise.faulttree.validation import nodes_in_use, some_names
from wearwise.faulttree.wording import dependency_sentence
from wearwise.formatting import number
from wearwise.text import quoted

_INPUTS_SHOWN = 200
_JUST_SAVED = "fault_tree_just_saved"


@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, tree_id: int, panel: str) -> HttpResponse:
    stored = assessment_for(request, StoredTree, tree_id, Role.ANALYST)
    if panel not in PANELS:
        raise Http404
    if request.method == "GET":
        return _page(request, PANELS[panel](stored, request.GET))
    with _locked(stored):
        form = PANELS[panel](stored, request.GET, request.POST)
        if form.is_valid():
            if form.changed_tree != stored.tree:
                stored.store(form.changed_tree)
            request.session[_JUST_SAVED] = True
            return redirect(_back_to(request, stored, form.selected))
    return _page(request, form, status=409 if form.in_conflict else 422)


@require_POST
def change_input(request: HttpRequest, tree_id: int) -> HttpResponse:
    """Take an input off the gate `?name=`, or move it up one place."""
    stored = assessment_for(request, StoredTree, tree_id, Role.ANALYST)
    name, detached = request.GET.get("name", ""), request.POST.get("detach")
    with _locked(stored):
        gate = stored.tree.by_name().get(name)
        inputs = list(inputs_of(gate)) if gate else []
        chosen = detached or request.POST.get("raise")
        if isinstance(gate, Gate) and chosen is not None and chosen in inputs:
            place = inputs.index(chosen)
            del inputs[place]
            if not detached:
                inputs.insert(max(place - 1, 0), chosen)
            stored.store(edits.set_inputs(stored.tree, gate, inputs))
        else:
            messages.warning(request, "That input is no longer there, so nothing was changed.")
    return redirect(_back_to(request, stored, name))


@require_http_methods(["GET", "POST"])
def remove(request: HttpRequest, tree_id: int) -> HttpResponse:
    """Delete the gate or event `?name=`, or a dependency, if the tree is still at `?revision=`."""
    stored = assessment_for(request, StoredTree, tree_id, Role.ANALYST)
    with _locked(stored):
        tree, name = stored.tree, request.GET.get("name")
        node, link = tree.by_name().get(name or ""), dependency_in(tree, request.GET.dict())
        try:
            if node:
                without = edits.remove_node(tree, node.name)
            elif link:
                without = edits.put_dependency(tree, None, link)
            else:
                raise InputError("That is no longer in the tree.")
        except InputError as error:
            messages.warning(request, str(error))
            return redirect(_back_to(request, stored, name))
        if request.GET.get("revision") != str(stored.revision):
            if request.method == "POST":
                messages.warning(request, "The tree has just been changed. Please look again.")
            query = {**request.GET.dict(), "revision": stored.revision}
            return redirect(reverse("faulttrees:remove", args=[stored.pk], query=query))
        if request.method == "POST":
            stored.store(without)
            return redirect(_back_to(request, stored, None))
    return confirm(
        request,
        title=f"Delete {quoted(node.name) if node else 'this dependency'}?",
        question=dependency_sentence(link) if link else "It will be gone from the whole tree.",
        consequences=_consequences(stored, node) if node else (),
        cancel_url=_back_to(request, stored, name),
        layout="ui/project.html",
        context={"project": stored.project},
    )


@contextmanager
def _locked(stored: StoredTree) -> Iterator[None]:
    """Hold the row and read it afresh, so that a change is made to the latest tree."""
    with transaction.atomic():
        latest = StoredTree.objects.select_for_update().filter(pk=stored.pk).first()
        if latest is None:
            raise Http404
        stored.name, stored.document = latest.name, latest.document
        stored.revision = latest.revision
        yield


def _back_to(request: HttpRequest, stored: StoredTree, name: str | None) -> str:
    nodes = stored.tree.by_name()
    view = {key: request.GET.get(key, "") for key in ("sheet", "start") if key in request.GET}
    names = (name, view.get("sheet"), stored.tree.top)
    return node_url(stored, next(nodes[name] for name in names if name and name in nodes), **view)


def _consequences(stored: StoredTree, node: Node) -> list[str]:
    tree = stored.tree
    found = []
    if users := [gate.name for gate in tree.gates if node.name in gate.inputs]:
        found.append(f"It is taken off {some_names(users)}.")
    if inputs_of(node):
        found.append("Its inputs are kept, and can be used elsewhere.")
    links = [link for link in tree.dependencies if node.name in (link.cause, link.effect)]
    return found + [f"This goes too: {dependency_sentence(link)}" for link in links]


def _page(request: HttpRequest, form: Panel, status: int = 200) -> HttpResponse:
    stored = form.stored
    diagram = editing_diagram(stored, request.GET, form.selected)
    view = sheet_query(diagram.sheet)
    node = form.node if isinstance(form, NodePanel) and isinstance(form.node, form.model) else None
    current = "Settings" if isinstance(form, SettingsPanel) else "Edit"
    context = tree_context(stored, current, view) | {
        "form": form,
        "node": node,
        "diagram": diagram,
        "problems": problems_of(stored),
        "just_saved": request.session.pop(_JUST_SAVED, False),
        "cancel_url": _back_to(request, stored, form.selected),
        "new_dependency_url": panel_url(stored, "dependency", **view),
        "spare_event_url": panel_url(stored, "event", **view),
        "dependencies": list(_dependencies(stored, view)),
        **_index(request, stored, view),
        **(_about(stored, node, view) if node else {}),
    }
    return render(request, "faulttrees/edit.html", context, status=status)


def _dependencies(stored: StoredTree, view: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """Each one's sentence, and where to edit and to delete it."""
    for link in stored.tree.dependencies:
        query = {"cause": link.cause, "effect": link.effect, **view}
        delete_url = reverse("faulttrees:remove", args=[stored.pk], query=query)
        yield dependency_sentence(link), panel_url(stored, "dependency", **query), delete_url


def _about(stored: StoredTree, node: Node, view: dict[str, str]) -> dict[str, Any]:
    """What can be done with the selected box, besides editing it."""
    query = {"name": node.name, **view}
    context: dict[str, Any] = {}
    if node.name != stored.tree.top:
        context["remove_url"] = reverse("faulttrees:remove", args=[stored.pk], query=query)
    if isinstance(node, BasicEvent):
        context["run_url"] = panel_url(stored, "run", **query)
        context["break_down_url"] = panel_url(stored, "break-down", **query)
    if isinstance(node, Gate):
        nodes = stored.tree.by_name()
        shown = node.inputs[:_INPUTS_SHOWN]
        context["inputs"] = [(name, node_url(stored, nodes[name], **view)) for name in shown]
        context["more_inputs"] = len(node.inputs) - len(shown)
        context["inputs_url"] = reverse("faulttrees:inputs", args=[stored.pk], query=query)
        kinds = {
            "event": "Basic event",
            "gate": "Gate",
            "reuse": "Existing",
            "house": "House event",
        }
        context["additions"] = [
            (label, panel_url(stored, panel, under=node.name, **view))
            for panel, label in kinds.items()
        ]
    return context


def _index(request: HttpRequest, stored: StoredTree, view: dict[str, str]) -> dict[str, Any]:
    """One page of the gates and events that match `?find=`."""
    wanted = request.GET.get("find", "").strip().casefold()
    found = [n for n in stored.tree.nodes() if wanted in f"{n.name}\n{n.label}".casefold()]
    page = pages.page_of(request, found)
    used = {node.name for node in nodes_in_use(stored.tree)}
    rows = [
        (node, _kind_of(node), node_url(stored, node, **view), node.name in used) for node in page
    ]
    kept = [item for item in request.GET.items() if item[0] not in ("find", "page")]
    return {"page": page, "rows": rows, "kept_query": kept}


def _kind_of(node: Node) -> str:
    if isinstance(node, Gate):
        return f"{node.rule} gate"
    if isinstance(node, BasicEvent):
        chance = "no probability" if node.probability is None else number(node.probability)
        return f"Basic event, {chance}"
    return f"House event, {str(node.state).lower()}"
