"""A fault tree as it is stored. It may be unfinished: `validation` says what it lacks."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wearwise.records import Record

GateKind = Literal[
    "or", "and", "atleast", "priority-and", "not", "xor", "nand", "nor", "iff", "imply",
    "cardinality",
]  # fmt: skip

GATE_NAMES: dict[GateKind, str] = {
    "or": "OR",
    "and": "AND",
    "atleast": "k-of-n",
    "priority-and": "priority-AND",
    "not": "NOT",
    "xor": "XOR",
    "nand": "NAND",
    "nor": "NOR",
    "iff": "IFF",
    "imply": "IMPLY",
    "cardinality": "between",
}

MAX_NAME_LENGTH = 300
MAX_LABEL_LENGTH = 2000

Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]
Label = Annotated[str, Field(max_length=MAX_LABEL_LENGTH)]
Share = Annotated[float, Field(ge=0, le=1)]
OpenShare = Annotated[float, Field(gt=0, lt=1)]


class BasicEvent(Record):
    """A failure that is not broken down further."""

    name: Name
    label: Label = ""
    probability: Share | None = None
    """p_M. Without it the tree still has cut sets, but no probability."""
    low: Share | None = None
    high: Share | None = None
    standard_probability: OpenShare | None = None
    """p_s, where it differs from the tree's."""
    x0: Share | None = None
    """The peak of the failure possibility, where it is entered instead of computed."""
    undeveloped: bool = False
    source: Label = ""

    @model_validator(mode="after")
    def _bounds_enclose_the_probability(self) -> Self:
        if self.probability is None:
            if self.low is not None or self.high is not None:
                raise ValueError("bounds need a probability between them")
        elif not self.triple[0] <= self.probability <= self.triple[2]:
            raise ValueError("the probability must lie between its lowest and highest values")
        return self

    @property
    def triple(self) -> tuple[float, float, float]:
        """The lowest, likeliest and highest probability.

        A bound that is not given equals the probability.
        """
        middle = self.probability or 0.0
        return (
            middle if self.low is None else self.low,
            middle,
            middle if self.high is None else self.high,
        )


class HouseEvent(Record):
    """A switch in the model: a condition that is simply true or false."""

    name: Name
    label: Label = ""
    state: bool = False


class Gate(Record):
    """An event that follows from its inputs, which are named gates or events."""

    name: Name
    kind: GateKind
    inputs: tuple[Name, ...] = ()
    label: Label = ""
    at_least: int | None = None
    at_most: int | None = None

    @property
    def rule(self) -> str:
        """The gate's logic in a few characters, such as "OR" or "2 of 3"."""
        if self.kind == "atleast":
            return f"{self.at_least} of {len(self.inputs)}"
        if self.kind == "cardinality":
            return f"{self.at_least} to {self.at_most} of {len(self.inputs)}"
        return GATE_NAMES[self.kind]


class Dependency(Record):
    """The failure of `cause` brings on that of `effect`. It acts on the possibility alone.

    Type 1: whenever the cause fails, so does the effect. Type 2: the cause hastens the effect,
    as far as the fuzzy number R(r) = 1 / (1 + 20 |r − r0|^m) says.
    """

    cause: Name
    effect: Name
    type: Literal[1, 2] = 2
    r0: Share = 0.5
    m: Annotated[float, Field(ge=1, le=3.5)] = 2.0


Node = Gate | BasicEvent | HouseEvent


class FaultTree(Record):
    """A fault tree.

    Gates and events share one set of names, so an input used twice is the same event.
    """

    format: Literal["wearwise-fault-tree/1"] = "wearwise-fault-tree/1"
    name: Name
    top: Name | None = None
    """May be left out where just one gate is the input of no other."""
    gates: tuple[Gate, ...] = ()
    events: tuple[BasicEvent, ...] = ()
    houses: tuple[HouseEvent, ...] = ()
    dependencies: tuple[Dependency, ...] = ()
    health_index: Share | None = None
    standard_probability: OpenShare = 0.005
    """p_s: the probability whose failure possibility peaks at 0.5."""
    notes: tuple[str, ...] = ()

    def nodes(self) -> Iterator[Node]:
        yield from self.gates
        yield from self.events
        yield from self.houses

    def by_name(self) -> dict[str, Node]:
        return {node.name: node for node in self.nodes()}


def inputs_of(node: Node) -> tuple[str, ...]:
    return node.inputs if isinstance(node, Gate) else ()
