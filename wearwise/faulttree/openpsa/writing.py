"""From a fault tree to an Open-PSA file that other tools can read."""

import re
import unicodedata
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from wearwise.faulttree.model import BasicEvent, FaultTree, Gate, HouseEvent, Node
from wearwise.faulttree.openpsa.extras import EVENT_FIELDS, TREE_FIELDS, as_attributes
from wearwise.faulttree.validation import require_valid
from wearwise.text import NOT_IN_XML

_TAGS = {Gate: "gate", BasicEvent: "basic-event", HouseEvent: "house-event"}
_IDENTIFIER = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)


def to_open_psa(tree: FaultTree) -> bytes:
    """The tree as an Open-PSA file.

    Names that the format forbids are respelt, and restored on import.
    """
    require_valid(tree)
    nodes = tree.by_name()
    identifiers = _identifiers(list(nodes))
    taken = set(identifiers.values())
    root = Element("opsa-mef")
    container = SubElement(root, "define-fault-tree", name=_identifiers([tree.name])[tree.name])
    fields = tree.model_dump(mode="json", include=set(TREE_FIELDS), exclude_defaults=True)
    _describe(container, "", as_attributes(fields))
    data = SubElement(root, "model-data")
    for name, node in nodes.items():
        parent = container if isinstance(node, Gate) else data
        element = SubElement(parent, f"define-{_TAGS[type(node)]}", name=identifiers[name])
        _describe(element, node.label, _attributes(node, identifiers[name]))
        if isinstance(node, Gate):
            formula = _connective(element, node)
            inputs = [(_TAGS[type(nodes[child])], identifiers[child]) for child in node.inputs]
            while node.kind == "xor" and len(inputs) > 2:
                inputs = [_xor_of_two(container, inputs[:2], identifiers[name], taken), *inputs[2:]]
            for tag, identifier in inputs:
                SubElement(formula, tag, name=identifier)
        elif isinstance(node, HouseEvent):
            SubElement(element, "constant", value=str(node.state).lower())
        elif node.probability is not None:
            SubElement(element, "float", value=repr(node.probability))
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"


def _xor_of_two(
    container: Element, inputs: list[tuple[str, str]], stem: str, taken: set[str]
) -> tuple[str, str]:
    """The format's XOR takes two inputs, so a wider one becomes a chain of gates."""
    name = next(each for n in count(len(taken)) if (each := f"{stem[:200]}-{n}") not in taken)
    taken.add(name)
    gate = SubElement(container, "define-gate", name=name)
    _describe(gate, "", as_attributes({"link": True}))
    formula = SubElement(gate, "xor")
    for tag, identifier in inputs:
        SubElement(formula, tag, name=identifier)
    return "gate", name


def _identifiers(names: list[str]) -> dict[str, str]:
    identifiers = {name: name for name in names if _IDENTIFIER.fullmatch(name)}
    taken = dict.fromkeys(identifiers, 1)
    for name in names:
        if name not in identifiers:
            plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
            stem = "-".join(re.findall(r"\w+", plain))[:100] or "event"
            identifier = stem = f"_{stem}" if stem[0].isdigit() else stem
            while identifier in taken:
                taken[stem] += 1
                identifier = f"{stem}-{taken[stem]}"
            identifiers[name], taken[identifier] = identifier, 1
    return identifiers


def _attributes(node: Node, identifier: str) -> dict[str, str]:
    fields = node.model_dump(include=set(EVENT_FIELDS), exclude_defaults=True)
    if node.name == identifier:
        del fields["name"]
    if isinstance(node, Gate) and node.kind == "priority-and":
        fields["priority"] = True
    undeveloped = isinstance(node, BasicEvent) and node.undeveloped
    return as_attributes(fields) | ({"flavor": "undeveloped"} if undeveloped else {})


def _describe(element: Element, label: str, attributes: dict[str, str]) -> None:
    if text := " ".join(NOT_IN_XML.sub(" ", label).split()):
        SubElement(element, "label").text = text
    if attributes:
        group = SubElement(element, "attributes")
        for name, value in attributes.items():
            SubElement(group, "attribute", name=name, value=value)


def _connective(element: Element, gate: Gate) -> Element:
    """Strict readers refuse an OR of one input or a 1-of-n gate, so those are simplified."""
    kind: str = "and" if gate.kind == "priority-and" else gate.kind
    if kind == "atleast" and gate.at_least in (1, len(gate.inputs)):
        kind = "or" if gate.at_least == 1 else "and"
    if kind in ("and", "or", "xor") and len(gate.inputs) == 1:
        return element
    formula = SubElement(element, kind)
    if kind in ("atleast", "cardinality"):
        formula.set("min", str(gate.at_least))
    if kind == "cardinality":
        formula.set("max", str(gate.at_most))
    return formula
