"""Adding and editing gates, basic events and house events."""

from typing import Any, ClassVar

from django import forms

from assessments.faulttrees.panels.base import Panel, share_field, standard_probability_field
from ui.forms import NumberField
from wearwise.faulttree import BasicEvent, FaultTree, Gate, HouseEvent
from wearwise.faulttree.edits import put_node, set_inputs
from wearwise.faulttree.model import MAX_LABEL_LENGTH, MAX_NAME_LENGTH, Node
from wearwise.text import quoted

_CHANGED = "Changed by hand from: "
_LOGIC = [
    ("or", "OR: any input happens"),
    ("and", "AND: all inputs happen"),
    ("atleast", "k-of-n: at least k inputs happen"),
    ("priority-and", "Priority-AND: the first, then the second"),
    ("not", "NOT: the input does not happen"),
    ("xor", "XOR: an odd number of inputs happen"),
    ("nand", "NAND: not all inputs happen"),
    ("nor", "NOR: no input happens"),
    ("iff", "IFF: both inputs happen, or neither"),
    ("imply", "IMPLY: not the first, or else the second"),
    ("cardinality", "Between: from k to a most happen"),
]


class NodePanel(Panel):
    """Edits the gate or event `?name=`, or adds one as an input of the gate `?under=`."""

    model: ClassVar[type[Node]]
    noun: ClassVar[str]
    node: Node | None

    name = forms.CharField(label="Name", max_length=MAX_NAME_LENGTH)
    label = forms.CharField(label="Description", max_length=MAX_LABEL_LENGTH, required=False)

    def prepare(self) -> dict[str, Any]:
        found = self.tree.by_name().get(self.query.get("name", ""))
        self.node = found if isinstance(found, self.model) else None
        if self.node is None:
            under = self.query.get("under")
            self.title = f"New {self.noun}" + (f" under {quoted(under)}" if under else "")
            self.fields["name"].widget.attrs["autofocus"] = True
            return {}
        self.title = self.noun.capitalize()
        return self.node.model_dump(exclude={"inputs"})

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if name in self.tree.by_name() and (self.node is None or self.node.name != name):
            raise forms.ValidationError(
                f"The tree already has {quoted(name)}. Choose another name or, to use the same "
                "event again, add it to the gate as an existing one."
            )
        return name

    def apply(self, values: dict[str, Any]) -> FaultTree:
        node = self.model.model_validate(values)
        tree = put_node(self.tree, node, self.node.name if self.node else None)
        parent = tree.by_name().get(self.query.get("under", ""))
        # After a new event its gate stays selected, ready for the next.
        self.selected = node.name
        if self.node is None and isinstance(parent, Gate) and parent.name != node.name:
            self.selected = node.name if isinstance(node, Gate) else parent.name
            return set_inputs(tree, parent, [*parent.inputs, node.name])
        return tree


class GatePanel(NodePanel):
    model, noun = Gate, "gate"

    kind = forms.ChoiceField(label="It happens when", choices=_LOGIC)
    at_least = NumberField(label="At least (k)", whole=True, min_value=0, required=False)
    at_most = NumberField(label="At most", whole=True, min_value=0, required=False)

    def apply(self, values: dict[str, Any]) -> FaultTree:
        needed = {"atleast": ["at_least"], "cardinality": ["at_least", "at_most"]}
        for field in ("at_least", "at_most"):
            if field not in needed.get(values["kind"], ()):
                values[field] = None
            elif values[field] is None:
                raise forms.ValidationError({field: "Say how many inputs."})
        inputs = self.node.inputs if isinstance(self.node, Gate) else ()
        return super().apply(values | {"inputs": inputs})


class BreakDownPanel(GatePanel):
    """Turns the basic event `?name=` into a gate, wherever it is used."""

    button = "Make it a gate"
    intro = "Its own probability goes: that will follow from the causes that you add under it."

    def prepare(self) -> dict[str, Any]:
        self.title = "Break down a basic event"
        self.node = self.tree.by_name().get(self.query.get("name", ""))
        return self.node.model_dump() if self.node else {}


class EventPanel(NodePanel):
    model, noun = BasicEvent, "basic event"
    advanced = ("standard_probability", "x0", "undeveloped")

    probability = share_field("Probability", "The likeliest value, such as 0.02 or 2e-5.")
    low = share_field("Lowest (optional)")
    high = share_field("Highest (optional)")
    source = forms.CharField(label="Source", max_length=MAX_LABEL_LENGTH, required=False)
    standard_probability = standard_probability_field("Blank for the tree’s.", required=False)
    x0 = share_field("Peak of its possibility (x₀)", "Blank to compute it from the probability.")
    undeveloped = forms.BooleanField(label="Undeveloped: could be broken down", required=False)

    def apply(self, values: dict[str, Any]) -> FaultTree:
        low, middle, high = values["low"], values["probability"], values["high"]
        if middle is None and (low, high) != (None, None):
            raise forms.ValidationError({"probability": "Give the likeliest value too."})
        if low is not None and low > middle:
            raise forms.ValidationError({"low": "This cannot be above the probability."})
        if high is not None and high < middle:
            raise forms.ValidationError({"high": "This cannot be below the probability."})
        before, source = self.node, values["source"]
        if (
            isinstance(before, BasicEvent)
            and before.probability not in (None, middle)
            and source == before.source.removeprefix(_CHANGED) != ""
        ):
            values["source"] = (_CHANGED + source)[:MAX_LABEL_LENGTH]
        return super().apply(values)


class HousePanel(NodePanel):
    model, noun = HouseEvent, "house event"
    intro = "A switch in the model: a condition that is simply true or false."

    state = forms.BooleanField(label="The condition is true", required=False)
