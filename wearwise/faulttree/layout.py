"""Where each box of a diagram goes. A large tree is split into sheets, joined by transfers."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from wearwise.faulttree.model import Gate, Node, inputs_of

COLUMNS = 7
NARROW_COLUMNS = 6
_LEVELS = 6
_TALLEST_STACK = 4


@dataclass(frozen=True)
class Sheet:
    """A gate and as much below it as fits, from its input number `start` on."""

    gate: str
    start: int = 0


@dataclass(eq=False)
class Box:
    node: Node
    level: int = 0
    start: int = 0
    """Above 0, the box stands for the gate's remaining inputs."""
    below: list["Box"] = field(default_factory=list)
    stacked: bool = False
    column: float = 0
    row: int = 0

    @property
    def transfer(self) -> Sheet | None:
        """Where the inputs are drawn, if not here."""
        if self.below or not inputs_of(self.node):
            return None
        return Sheet(self.node.name, self.start)

    def boxes(self) -> Iterator["Box"]:
        yield self
        for box in self.below:
            yield from box.boxes()


def lay_out(nodes: dict[str, Node], sheet: Sheet, columns: int = COLUMNS) -> Box:
    """The sheet's top box. Inputs are stacked only where that lets the tree, or more of it, fit."""
    options = [_fill(nodes, sheet, columns, side_by_side) for side_by_side in (columns, 3, 1)]
    for top in options:
        drawn = {Sheet(box.node.name) for box in top.boxes() if box.below}
        if all(box.transfer in drawn for box in top.boxes() if box.transfer):
            return top
    return max(options[:2], key=lambda top: sum(1 for _ in top.boxes()))


def sheet_showing(gate: Gate, name: str, columns: int) -> Sheet:
    """The gate's sheet that has this input."""
    place = gate.inputs.index(name)
    return Sheet(gate.name, place - place % (columns * _TALLEST_STACK - 1))


def sheets(nodes: dict[str, Node], top: str, columns: int) -> Iterator[tuple[Sheet, Box]]:
    """The sheets that show the whole tree between them."""
    waiting = deque([Sheet(top)])
    drawn: set[Sheet] = set()
    while waiting:
        if (sheet := waiting.popleft()) not in drawn:
            laid = lay_out(nodes, sheet, columns)
            drawn |= {sheet, *(Sheet(box.node.name) for box in laid.boxes() if box.below)}
            waiting += filter(None, (box.transfer for box in laid.boxes()))
            yield sheet, laid


def _fill(nodes: dict[str, Node], sheet: Sheet, columns: int, side_by_side: int) -> Box:
    """Open gates level by level, each once, while the sheet stays within its columns."""
    top = Box(nodes[sheet.gate])
    inputs = inputs_of(top.node)[sheet.start :]
    room = columns * _TALLEST_STACK
    shown = inputs if len(inputs) <= room else inputs[: room - 1]
    top.below = [Box(nodes[name], 1) for name in shown]
    waiting, opened = deque(top.below), {sheet.gate}
    if len(shown) < len(inputs):
        top.below.append(Box(top.node, 1, sheet.start + len(shown)))
    while waiting:
        box = waiting.popleft()
        gate = box.node
        if not isinstance(gate, Gate) or gate.name in opened or box.level >= _LEVELS - 1:
            continue
        box.below = [Box(nodes[name], box.level + 1) for name in gate.inputs[: room + 1]]
        if _place(top, 0, side_by_side) > columns:
            box.below = []
        else:
            opened.add(gate.name)
            waiting += box.below
    _place(top, 0, side_by_side)
    return top


def _place(box: Box, left: int, side_by_side: int) -> int:
    """Place the box and all below it from column `left`; return the next free column."""
    box.row, box.stacked, box.column = box.level, False, left
    if not box.below:
        return left + 1
    ends = [child for child in box.below if not child.below]
    ordered = isinstance(box.node, Gate) and box.node.kind in ("priority-and", "imply")
    if len(ends) <= side_by_side or ordered:
        ends = []
    for child in box.below:
        if child not in ends:
            left = _place(child, left, side_by_side)
    height = min(_TALLEST_STACK, math.ceil(len(ends) / side_by_side))
    for place, child in enumerate(ends):
        child.column, child.row = left + place // height, child.level + place % height
        child.stacked = True
    columns = [child.column for child in box.below]
    box.column = (min(columns) + max(columns)) / 2
    return left + (math.ceil(len(ends) / height) if ends else 0)
