"""Everything that a set of Open-PSA files defines, and which definition a name refers to."""

from dataclasses import dataclass
from difflib import get_close_matches

from wearwise.faulttree.model import MAX_NAME_LENGTH
from wearwise.faulttree.openpsa.elements import Element
from wearwise.faulttree.validation import check_tree_size
from wearwise.text import quoted

EVENT_KINDS = ("gate", "basic-event", "house-event")

# These build on fault trees and leave them as they are.
_EVENT_TREE_LAYER = {
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-consequence",
    "define-consequence-group",
    "define-rule",
}


@dataclass(frozen=True, eq=False)
class Definition:
    kind: str
    name: str
    """Unique among its kind: a private definition goes by its whole path."""
    scope: tuple[str, ...]
    element: Element

    def __str__(self) -> str:
        return self.name


class Definitions:
    def __init__(self, roots: list[Element]) -> None:
        self.all: list[Definition] = []
        self.fault_trees: list[Element] = []
        self.groups: list[tuple[Definition, list[Definition]]] = []
        """Each common-cause group with its members."""
        self.skipped: set[str] = set()
        self._by_name: dict[tuple[str, str], Definition] = {}
        self._by_path: dict[tuple[str, str], Definition] = {}
        for root in roots:
            self._gather(root, (), private=False)

    def find(self, reference: Element, scope: tuple[str, ...]) -> Definition:
        """The definition that a reference names: in its own scope, else public or by path, else in
        an outer scope.
        """
        name = reference.required("name")
        kind = reference.attributes.get("type", "event") if reference.tag == "event" else None
        kind = kind or reference.tag
        wanted = EVENT_KINDS if kind == "event" else (kind,)
        paths = [".".join((*scope[:depth], name)) for depth in range(len(scope), -1, -1)]
        places = [(self._by_path, paths[0]), (self._by_name, name)]
        places += [(self._by_path, path) for path in paths[1:]]
        for kinds in (wanted, EVENT_KINDS):
            for table, key in places:
                for found in filter(None, (table.get((kind, key)) for kind in kinds)):
                    if found.kind not in wanted:
                        reference.refuse(f"{quoted(name)} is a {found.kind}, not a {kind}.")
                    return found
        known = [definition.name for definition in self.all if definition.kind in wanted]
        alike = get_close_matches(
            name.lower()[:MAX_NAME_LENGTH], {n.lower() for n in known[:5000]}, 1, 0.9
        )
        spellings = [known_name for known_name in known if known_name.lower() in alike]
        hint = f"Is {quoted(spellings[0])} meant? " if spellings else ""
        reference.refuse(
            f"the {kind.replace('-', ' ')} {quoted(name)} is not defined. "
            f"{hint}If another file defines it, give that file too."
        )

    def _gather(self, container: Element, scope: tuple[str, ...], private: bool) -> None:
        for element in container.content():
            kind = element.tag.removeprefix("define-")
            if element.tag == "model-data":
                self._gather(element, scope, private)
            elif element.tag in ("define-fault-tree", "define-component"):
                if kind == "fault-tree":
                    self.fault_trees.append(element)
                inner = (*scope, element.required("name"))
                if len(".".join(inner)) > MAX_NAME_LENGTH:
                    element.refuse(
                        f"this path is beyond the limit of {MAX_NAME_LENGTH} characters."
                    )
                self._gather(element, inner, _is_private(element, private))
            elif element.tag == "define-CCF-group":
                hidden = _is_private(element, private)
                members = [
                    self._add("basic-event", member, scope, hidden)
                    for listed in element.all("members")
                    for member in listed.children
                ]
                self.groups.append((self._add(kind, element, scope, hidden), members))
            elif element.tag != kind and kind in (*EVENT_KINDS, "parameter"):
                self._add(kind, element, scope, _is_private(element, private))
            elif element.tag in _EVENT_TREE_LAYER:
                self.skipped.add(element.tag)
            elif element.tag == "include":
                element.refuse("<include> is not followed. Remove it, and give the files together.")
            else:
                element.refuse(f"<{element.tag}> is not supported here.")

    def _add(
        self, kind: str, element: Element, scope: tuple[str, ...], private: bool
    ) -> Definition:
        path = ".".join((*scope, element.required("name")))
        definition = Definition(kind, path if private else element.required("name"), scope, element)
        for rival in EVENT_KINDS if kind in EVENT_KINDS else (kind,):
            earlier = self._by_name.get((rival, definition.name))
            if earlier := earlier or self._by_path.get((rival, path)):
                place = f"{earlier.element.file}, line {earlier.element.line}"
                element.refuse(f"{quoted(definition.name)} is defined twice; first in {place}.")
        self._by_name[kind, definition.name] = self._by_path[kind, path] = definition
        self.all.append(definition)
        check_tree_size(len(self.all))
        return definition


def _is_private(element: Element, inherited: bool) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "public", "private"):
        element.refuse(f"a role is public or private, not {quoted(role or '')}.")
    return inherited if role is None else role == "private"
