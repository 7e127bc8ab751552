"""The sheet of the diagram that a page shows, with links to its boxes and to other sheets."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from assessments.faulttrees.models import StoredTree
from wearwise.faulttree import BasicEvent, FaultTree, Gate, HouseEvent
from wearwise.faulttree.drawing import Links, Painter
from wearwise.faulttree.layout import COLUMNS, NARROW_COLUMNS, Sheet, lay_out, sheet_showing
from wearwise.faulttree.model import Node, inputs_of
from wearwise.faulttree.validation import top_of

_PANEL_OF = {Gate: "gate", BasicEvent: "event", HouseEvent: "house"}


@dataclass(frozen=True)
class Diagram:
    svg: SafeString
    sheet: Sheet
    ways_up: list[tuple[str, str]]
    """Labels and addresses."""


def sheet_query(sheet: Sheet) -> dict[str, str]:
    return {"sheet": sheet.gate} | ({"start": str(sheet.start)} if sheet.start else {})


def panel_url(stored: StoredTree, panel: str, **query: str) -> str:
    return reverse("faulttrees:edit", args=[stored.pk, panel], query=query)


def node_url(stored: StoredTree, node: Node, **query: str) -> str:
    return panel_url(stored, _PANEL_OF[type(node)], name=node.name, **query)


def reading_diagram(stored: StoredTree, query: QueryDict) -> Diagram:
    """The diagram for the results page. For an analyst, its boxes link to the editor."""
    tree = stored.tree
    nodes = tree.by_name()
    sheet = _asked_for(tree, query)

    def sheet_url(other: Sheet) -> str:
        return f"?{urlencode(sheet_query(other))}#diagram"

    def box_url(name: str) -> str:
        return node_url(stored, nodes[name], **sheet_query(sheet))

    return _diagram(tree, sheet, Links(box_url if stored.project.can_edit else None, sheet_url))


def editing_diagram(stored: StoredTree, query: QueryDict, selected: str | None) -> Diagram:
    tree = stored.tree
    nodes = tree.by_name()
    sheet = _asked_for(tree, query)
    shown = {box.node.name for box in lay_out(nodes, sheet, NARROW_COLUMNS).boxes()}
    if selected is not None and selected in nodes and selected not in shown:
        sheet = _sheet_with(tree, nodes[selected]) or sheet

    def sheet_url(other: Sheet) -> str:
        return node_url(stored, nodes[other.gate], **sheet_query(other))

    def box_url(name: str) -> str:
        return node_url(stored, nodes[name], **sheet_query(sheet))

    return _diagram(tree, sheet, Links(box_url, sheet_url, selected), NARROW_COLUMNS)


def _asked_for(tree: FaultTree, query: QueryDict) -> Sheet:
    gate, start = tree.by_name().get(query.get("sheet", "")), query.get("start", "")
    if not isinstance(gate, Gate):
        return Sheet(top_of(tree))
    within = start.isdecimal() and len(start) < 9 and int(start) < len(gate.inputs)
    return Sheet(gate.name, int(start) if within else 0)


def _sheet_with(tree: FaultTree, node: Node) -> Sheet | None:
    if isinstance(node, Gate):
        return Sheet(node.name)
    for gate in tree.gates:
        if node.name in gate.inputs:
            return sheet_showing(gate, node.name, NARROW_COLUMNS)
    return None


def _diagram(tree: FaultTree, sheet: Sheet, links: Links, columns: int = COLUMNS) -> Diagram:
    painter, top = Painter(tree, links), top_of(tree)
    above = [gate.name for gate in tree.gates if sheet.gate in inputs_of(gate)][:3]
    above = [name for name in ([sheet.gate] if sheet.start else above) if name != top]
    ways_up = [(f"Up to {name}", links.sheet(Sheet(name))) for name in above]
    if sheet != Sheet(top):
        ways_up.insert(0, ("Back to the top event", links.sheet(Sheet(top))))
    # The painter escapes every name and label.
    return Diagram(mark_safe(painter.svg(lay_out(painter.nodes, sheet, columns))), sheet, ways_up)
