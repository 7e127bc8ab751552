"""From Open-PSA files to a fault tree. What is not understood is refused by name."""

import math
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from wearwise.errors import InputError
from wearwise.faulttree.edits import with_nodes
from wearwise.faulttree.graph import CycleError, bottom_up
from wearwise.faulttree.model import (
    GATE_NAMES,
    MAX_LABEL_LENGTH,
    BasicEvent,
    FaultTree,
    Gate,
    HouseEvent,
    Node,
)
from wearwise.faulttree.openpsa.commoncause import joint_probabilities
from wearwise.faulttree.openpsa.definitions import EVENT_KINDS, Definition, Definitions
from wearwise.faulttree.openpsa.elements import Element, parse_xml
from wearwise.faulttree.openpsa.expressions import Evaluator
from wearwise.faulttree.openpsa.extras import EVENT_FIELDS, TREE_FIELDS, read_extras
from wearwise.faulttree.openpsa.units import stated_unit
from wearwise.faulttree.validation import check_tree, check_tree_size, some_names, top_candidates
from wearwise.formatting import exact, listing
from wearwise.records import Record
from wearwise.text import check_size, quoted, read_bytes

DEFAULT_MISSION_TIME = 8760.0

Made = TypeVar("Made", bound=Record)


class SeveralTopsError(InputError):
    def __init__(self, tops: list[str]) -> None:
        super().__init__(f"There are {len(tops)} top events: {some_names(tops)}. Choose one.")
        self.tops = tops


def load_tree(
    *paths: str | Path, top: str | None = None, mission_time: float = DEFAULT_MISSION_TIME
) -> FaultTree:
    """The valid tree that Open-PSA files define between them, at a mission time in hours."""
    files = [(str(path), read_bytes(path)) for path in paths]
    return parse_tree(files, top=top, mission_time=mission_time)


def parse_tree(
    files: Sequence[tuple[str, bytes]],
    *,
    top: str | None = None,
    mission_time: float = DEFAULT_MISSION_TIME,
) -> FaultTree:
    """As `load_tree`, from each file's name and content."""
    if not 0 <= mission_time < math.inf:
        raise InputError("The mission time must be a number of hours, 0 or more.")
    check_size(sum(len(data) for _, data in files))
    reader = _Reader(Definitions([parse_xml(data, name) for name, data in files]), mission_time)
    tree = reader.tree()
    if not tree.gates:
        raise InputError("No gate is defined. If another file holds the gates, give that file too.")
    tops = top_candidates(tree)
    top = top or tree.top or (tops[0] if len(tops) == 1 else None)
    if top is None and tops:
        raise SeveralTopsError(tops)
    tree = tree.model_copy(update={"top": top})
    for problem in check_tree(tree):
        if problem.name in reader.elements:
            reader.elements[problem.name].refuse(problem.message[0].lower() + problem.message[1:])
        raise InputError(problem.message)
    return tree


class _Reader:
    def __init__(self, definitions: Definitions, mission_time: float) -> None:
        self.definitions = definitions
        self.evaluator = Evaluator(mission_time)
        self.nodes: list[Node] = []
        self.elements: dict[str, Element] = {}
        self.values: dict[Definition, float] = {}
        self.units: dict[Definition, str] = {}
        self.names = {
            definition: str(_extras(definition).get("name", definition.name))
            for definition in definitions.all
            if definition.kind in EVENT_KINDS
        }
        self.taken = dict.fromkeys(self.names.values(), 1)

    def tree(self) -> FaultTree:
        for definition, name in self.names.items():
            element = definition.element
            if self._is_link(definition):
                continue
            if element.tag == "define-gate":
                self._gate(name, element.only_content("formula"), definition, outermost=True)
            elif element.tag == "define-basic-event":
                self._basic_event(name, definition)
            elif element.tag == "define-house-event":
                self._house_event(name, element)
        for group, members in self.definitions.groups:
            self._common_cause(group, [self.names[member] for member in members])
        containers = self.definitions.fault_trees
        first = containers[0] if containers else Element("", {"name": "Fault tree"}, "", 0)
        fields: dict[str, Any] = {"name": first.required("name")}
        for container in containers:
            extras = read_extras(container, TREE_FIELDS)
            if container is not first and extras:
                container.refuse("only the first fault tree can carry Wearwise's attributes.")
            fields |= extras
        tree = _make(FaultTree, first, **fields)
        return with_nodes(tree, self.nodes, notes=(*tree.notes, *self._notes()))

    def _add(self, model: type[Node], element: Element, /, **fields: Any) -> str:
        node = _make(model, element, **fields)
        self.nodes.append(node)
        self.elements[node.name] = element
        check_tree_size(len(self.nodes))
        return node.name

    def _new_name(self, stem: str) -> str:
        """A name for something that the file leaves unnamed."""
        name = stem = stem[:280]
        while name in self.taken:
            self.taken[stem] += 1
            name = f"{stem} ({self.taken[stem]})"
        self.taken[name] = 1
        return name

    def _gate(self, name: str, formula: Element, owner: Definition, outermost: bool = False) -> str:
        fields: dict[str, Any] = {"kind": formula.tag}
        arguments = formula.children
        if formula.tag in ("event", "constant", *EVENT_KINDS):
            fields["kind"], arguments = "or", [formula]
        elif formula.tag == "null" and len(arguments) == 1:
            fields["kind"] = "or"
        elif formula.tag not in GATE_NAMES or formula.tag == "priority-and":
            formula.refuse(f"the connective <{formula.tag}> is not supported.")
        if formula.tag in ("atleast", "cardinality"):
            fields["at_least"] = formula.whole_number("min")
        elif "min" in formula.attributes:
            formula.refuse(f"<{formula.tag}> takes no min. For so many of them, use <atleast>.")
        if formula.tag == "cardinality":
            fields["at_most"] = formula.whole_number("max")
        if outermost:
            fields["label"] = _label(owner.element)
            if formula.tag == "and" and _extras(owner).get("priority"):
                fields["kind"] = "priority-and"
        if formula.tag == "xor":
            arguments = self._unchained(arguments, owner)
        inputs = [self._input(argument, owner) for argument in arguments]
        return self._add(Gate, formula, name=name, inputs=inputs, **fields)

    def _is_link(self, definition: Definition) -> bool:
        """Whether this is a gate that an export added, to write a wide XOR as a chain."""
        return definition.element.tag == "define-gate" and bool(_extras(definition).get("link"))

    def _unchained(self, arguments: list[Element], owner: Definition) -> list[Element]:
        later: list[Element] = []
        seen = set()
        while arguments and arguments[0].tag == "gate":
            link = self.definitions.find(arguments[0], owner.scope)
            if not self._is_link(link):
                break
            formula = link.element.only_content("formula")
            if link in seen or formula.tag != "xor":
                formula.refuse(f"{quoted(link.name)} is no longer a link in a chain of XOR gates.")
            seen.add(link)
            later += arguments[:0:-1]
            arguments = formula.children
        return [*arguments, *later[::-1]]

    def _input(self, argument: Element, owner: Definition) -> str:
        if argument.tag in ("event", "constant", *EVENT_KINDS) and argument.content():
            argument.refuse(f"<{argument.tag}> cannot hold other elements.")
        if argument.tag in ("event", *EVENT_KINDS):
            return self.names[self.definitions.find(argument, owner.scope)]
        if argument.tag == "constant":
            name = self._new_name(str(argument.truth()).lower())
            return self._add(HouseEvent, argument, name=name, state=argument.truth())
        return self._gate(self._new_name(self.names[owner]), argument, owner)

    def _basic_event(self, name: str, definition: Definition) -> None:
        element = definition.element
        fields = _extras(definition) | {"name": name, "label": _label(element)}
        if element.content():
            expression = element.only_content("expression")
            fields["probability"] = chance = self._value(expression, definition.scope)
            if not 0 <= chance <= 1:
                expression.refuse(
                    f"the probability of {quoted(name)} is {chance:g}, outside 0 to 1."
                )
            if unit := self.evaluator.declared.get(expression):
                expression.refuse(
                    f"a parameter in {unit} is no probability. Put it in a law such as "
                    "<exponential>, or take its unit away."
                )
            if expression.tag not in ("float", "int"):
                fields["source"] = (
                    f"Open-PSA {expression.tag} {expression.attributes.get('name', '')}"
                )
                fields["source"] = fields["source"].strip()
        flavour = element.extras().get("flavor")
        undeveloped = flavour is not None and flavour.attributes.get("value") == "undeveloped"
        self._add(BasicEvent, element, undeveloped=undeveloped, **fields)

    def _house_event(self, name: str, element: Element) -> None:
        state = False
        if element.content():
            constant = element.only_content("constant")
            if constant.tag not in ("constant", "bool"):
                constant.refuse(f"a house event holds a <constant>, not <{constant.tag}>.")
            state = constant.truth()
        self._add(HouseEvent, element, name=name, label=_label(element), state=state)

    def _common_cause(self, group: Definition, members: list[str]) -> None:
        """Each member becomes an OR of the joint failures that it is part of."""
        element = group.element
        chances = joint_probabilities(element, len(members), lambda e: self._value(e, group.scope))
        causes: dict[str, list[str]] = {member: [] for member in members}
        source = f"Common-cause group {group.name} ({element.required('model')})"
        for size, chance in chances.items():
            for failing in combinations(members, size):
                name = self._new_name(f"[{' '.join(failing)}]")
                self._add(BasicEvent, element, name=name, probability=chance, source=source)
                for member in failing:
                    causes[member].append(name)
        for member, inputs in causes.items():
            self._add(Gate, element, name=member, kind="or", inputs=inputs)

    def _value(self, expression: Element, scope: tuple[str, ...]) -> float:
        """Parameters are evaluated first, from the bottom up, so a chain may be of any length."""

        def links(element: Element, scope: tuple[str, ...]) -> dict[Element, Definition]:
            references = (e for e in (element, *element.descendants()) if e.tag == "parameter")
            return {reference: self.definitions.find(reference, scope) for reference in references}

        def unknown(element: Element, scope: tuple[str, ...]) -> list[Definition]:
            return [found for found in links(element, scope).values() if found not in self.values]

        def evaluate(element: Element, scope: tuple[str, ...]) -> float:
            for reference, found in links(element, scope).items():
                self.evaluator.parameters[reference] = self.values[found]
                named = stated_unit(reference.attributes.get("unit", ""))
                self.evaluator.units[reference] = named or self.units[found]
                declared = stated_unit(found.element.attributes.get("unit", ""))
                self.evaluator.declared[reference] = declared
                unit = reference.attributes.get("unit")
                if unit and found.element.attributes.get("unit", unit) != unit:
                    reference.refuse(f"{quoted(found.name)} is not defined in {unit}.")
            return self.evaluator.value(element)

        try:
            needed = bottom_up(unknown(expression, scope), lambda p: unknown(p.element, p.scope))
        except CycleError as cycle:
            expression.refuse(f"there is a cycle of parameters: {cycle}.")
        for parameter in needed:
            formula = parameter.element.only_content("expression")
            self.values[parameter] = evaluate(formula, parameter.scope)
            declared = stated_unit(parameter.element.attributes.get("unit", ""))
            self.units[parameter] = declared or self.evaluator.units.get(formula, "")
        return evaluate(expression, scope)

    def _notes(self) -> list[str]:
        notes = []
        if self.evaluator.used_mission_time:
            hours = exact(self.evaluator.mission_time)
            notes.append(f"Probabilities are those at the mission time, {hours} h, not averages.")
        if self.evaluator.used_deviates:
            notes.append("Each random deviate was taken at its mean.")
        if self.evaluator.converted_units:
            notes.append("Years and FIT were converted to hours, at 8,760 h a year.")
        if self.evaluator.assumed_years:
            notes.append(
                "A number without a unit, beside a parameter in years, was taken in years."
            )
        if self.definitions.groups:
            notes.append("Common-cause groups were expanded: [A B] is A and B failing together.")
        if self.definitions.skipped:
            tags = listing([f"<{tag}>" for tag in sorted(self.definitions.skipped)])
            notes.append(f"Only the fault trees were read, and not {tags}.")
        return notes


def _extras(definition: Definition) -> dict[str, Any]:
    allowed = {"basic-event": EVENT_FIELDS, "gate": ("name", "priority", "link")}
    return read_extras(definition.element, allowed.get(definition.kind, ("name",)))


def _label(element: Element) -> str:
    label = element.label()
    return label if len(label) <= MAX_LABEL_LENGTH else label[: MAX_LABEL_LENGTH - 1] + "…"


def _make(model: type[Made], element: Element, /, **fields: Any) -> Made:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        where = " ".join([quoted(str(fields["name"])), *map(str, first["loc"])])
        element.refuse(f"{where}: {first['msg'].removeprefix('Value error, ')}.")
