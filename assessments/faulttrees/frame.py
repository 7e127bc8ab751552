"""What the pages of one fault tree share."""

from typing import Any

from assessments.faulttrees.diagrams import node_url, panel_url
from assessments.faulttrees.models import StoredTree
from assessments.pages import Kind, frame_context
from ui.navigation import Step
from wearwise.faulttree import check_tree

FAULT_TREES = Kind(
    app="faulttrees",
    title="Fault trees",
    noun="fault tree",
    intro="See how components’ failures add up to a system’s, and which matter most.",
    downloads=("pdf", "xlsx", "csv", "xml"),
)
_PROBLEMS_SHOWN = 10


def tree_context(stored: StoredTree, current: str, view: dict[str, str]) -> dict[str, Any]:
    """The context that a tree's pages share.

    `view` is the query that keeps the editor on the same sheet.
    """
    urls = {"Results": stored.get_absolute_url()}
    if stored.project.can_edit:
        top = stored.tree.by_name()[stored.tree.top or ""]
        urls |= {"Edit": node_url(stored, top), "Settings": panel_url(stored, "settings", **view)}
    links = [Step(label, url, label == current) for label, url in urls.items()]
    return frame_context(FAULT_TREES, stored, links)


def problems_of(stored: StoredTree) -> list[tuple[str, str]]:
    """The tree's problems, each with the address where an analyst can correct it."""
    nodes = stored.tree.by_name() if stored.project.can_edit else {}
    return [
        (problem.message, node_url(stored, nodes[problem.name]) if problem.name in nodes else "")
        for problem in check_tree(stored.tree)[:_PROBLEMS_SHOWN]
    ]
