"""Connecting what the tree already has: an input used again, or a dependency."""

from typing import Any

from django import forms

from assessments.faulttrees.panels.base import Panel, share_field
from ui.forms import NumberField
from wearwise.faulttree import Dependency, FaultTree
from wearwise.faulttree.edits import gate_named, put_dependency, set_inputs
from wearwise.faulttree.model import inputs_of
from wearwise.faulttree.possibility import STRENGTHS, strength_in_words
from wearwise.text import quoted

_ALWAYS, _NUMBERS = "always", "numbers"


class ReusePanel(Panel):
    button = "Add"
    intro = "It stays one event, however many gates it feeds."

    existing = forms.ChoiceField(label="Gate or event")

    def prepare(self) -> dict[str, Any]:
        self.under = self.query.get("under", "")
        self.title = f"Existing input for {quoted(self.under)}"
        nodes = self.tree.by_name()
        taken = {self.under, *(inputs_of(nodes[self.under]) if self.under in nodes else ())}
        self.offer("existing", (node for node in nodes.values() if node.name not in taken))
        return {}

    def apply(self, values: dict[str, Any]) -> FaultTree:
        gate = gate_named(self.tree, self.under)
        return set_inputs(self.tree, gate, [*gate.inputs, values["existing"]])


class DependencyPanel(Panel):
    """Edits the dependency of `?effect=` on `?cause=`, or adds one."""

    intro = "One failure can bring on another. This changes the possibility, not the probability."

    effect = forms.ChoiceField(label="The failure of")
    strength = forms.ChoiceField(
        label="depends",
        widget=forms.RadioSelect,
        choices=[
            *((word, word) for word in STRENGTHS),
            (_ALWAYS, "completely (it always follows)"),
            (_NUMBERS, "by numbers of my own"),
        ],
    )
    r0 = share_field("Strength (r₀)", "From 0, none, to 1, complete.")
    m = NumberField(label="Fuzziness (m)", required=False, min_value=1, max_value=3.5)
    cause = forms.ChoiceField(label="on the failure of")

    def prepare(self) -> dict[str, Any]:
        for field in ("cause", "effect"):
            self.offer(field, (*self.tree.gates, *self.tree.events))
        self.link = link = dependency_in(self.tree, self.query.dict())
        self.title = "Dependency" if link else "New dependency"
        if link is None:
            return {}
        self.selected = link.effect
        strength = _ALWAYS if link.type == 1 else strength_in_words(link) or _NUMBERS
        return link.model_dump(exclude={"type"}) | {"strength": strength}

    def apply(self, values: dict[str, Any]) -> FaultTree:
        strength, numbers = values["strength"], (values["r0"], values["m"])
        if values["cause"] == values["effect"]:
            raise forms.ValidationError({"cause": "A failure cannot depend on itself."})
        if strength == _NUMBERS and None in numbers:
            raise forms.ValidationError({"r0": "Give both r₀ and m, or choose a word."})
        link = Dependency(cause=values["cause"], effect=values["effect"], type=1)
        if strength != _ALWAYS:
            r0, m = STRENGTHS.get(strength, numbers)
            link = Dependency(cause=link.cause, effect=link.effect, r0=r0, m=m)
        self.selected = link.effect
        return put_dependency(self.tree, link, self.link)


def dependency_in(tree: FaultTree, query: dict[str, Any]) -> Dependency | None:
    pair = (query.get("cause"), query.get("effect"))
    return next((link for link in tree.dependencies if (link.cause, link.effect) == pair), None)
