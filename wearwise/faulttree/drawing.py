"""A fault tree as SVG, in the usual symbols of IEC 61025."""

import re
import textwrap
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from html import escape

from wearwise.documents.palette import GREY, INK
from wearwise.errors import InputError
from wearwise.faulttree.layout import Box, Sheet, lay_out
from wearwise.faulttree.model import BasicEvent, FaultTree, Gate, HouseEvent
from wearwise.faulttree.validation import require_valid, top_of
from wearwise.formatting import count, number
from wearwise.text import quoted

_COLUMN, _ROW, _MARGIN = 166, 134, 8
_BOX_WIDTH, _BOX_HEIGHT = 148, 70
_SYMBOL_TOP, _SYMBOL_HEIGHT = _BOX_HEIGHT + 7, 32
_ACCENT, _TINT, _NOTICE = "#0b6299", "#e8f2f9", "#805200"
_CONTROL = re.compile("[\x00-\x1f\ufffe\uffff]")

# Outlines 32 high, hanging from (0, 0).
_AND = "M-16 32V16a16 16 0 0 1 32 0V32Z"
_OR = "M-16 32V22Q-15 7 0 0Q15 7 16 22V32Q0 22-16 32Z"
_BUBBLE = "M0 1a4 4 0 1 1 0-8a4 4 0 1 1 0 8Z"
_TRIANGLE = "M0 0L17 30H-17Z"
_CIRCLE = "M0 0a15 15 0 1 0 0 30a15 15 0 1 0 0-30Z"
_DIAMOND = "M0 0L20 15L0 30L-20 15Z"
_HOUSE = "M0 0L15 11V30H-15V11Z"
_GATES = {
    "and": _AND,
    "priority-and": _AND + "M-16 26H16",
    "nand": _AND + _BUBBLE,
    "nor": _OR + _BUBBLE,
    "xor": _OR + "M-16 32L0 0L16 32",
    "iff": _OR + "M-16 32L0 0L16 32" + _BUBBLE,
    "not": _TRIANGLE + _BUBBLE,
}


@dataclass(frozen=True)
class Links:
    """Addresses for a diagram in a page: that of a box by its name, and that of a sheet."""

    box: Callable[[str], str] | None
    sheet: Callable[[Sheet], str]
    selected: str | None = None


def draw_tree(tree: FaultTree, gate: str | None = None) -> str:
    """One sheet as SVG, from `gate` or the top down. A triangle marks a gate left undrawn."""
    require_valid(tree)
    painter = Painter(tree)
    if gate is not None and not isinstance(painter.nodes.get(gate), Gate):
        raise InputError(f"{quoted(gate)} is not a gate of this tree.")
    return painter.svg(lay_out(painter.nodes, Sheet(gate or top_of(tree))))


class Painter:
    def __init__(self, tree: FaultTree, links: Links | None = None) -> None:
        self.nodes = tree.by_name()
        self._links = links
        self._uses = Counter(name for gate in tree.gates for name in gate.inputs)
        self._dependent = {dependency.effect for dependency in tree.dependencies}

    def svg(self, top: Box, columns: int = 0) -> str:
        """The sheet as SVG.

        It is padded to `columns`, so that sheets scaled to one width have letters of one size.
        """
        boxes = list(top.boxes())
        width = round(max(_centre(box) for box in boxes) + _COLUMN / 2 + _MARGIN)
        padding = max(0, columns * _COLUMN + 2 * _MARGIN - width) // 2
        width += 2 * padding
        height = max(map(_top, boxes)) + _SYMBOL_TOP + _SYMBOL_HEIGHT + _MARGIN
        role = "group" if self._links else "img"
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="{-padding} 0 {width} {height}" role="{role}" '
            f'aria-label="Fault tree of {_escaped(top.node.name)}" '
            f'font-family="Inter, DejaVu Sans, sans-serif" style="--width: {width}px">'
            f'<path d="{"".join(map(_wires, boxes))}" fill="none" stroke="{GREY}" '
            'shape-rendering="crispEdges"/>'
            f"{''.join(map(self._box, boxes))}</svg>"
        )

    def _box(self, box: Box) -> str:
        node, links = box.node, self._links
        name, label = node.name, node.label
        if box.start and isinstance(node, Gate):
            name, label = count(len(node.inputs) - box.start, "more input"), f"of {node.name}"
        selected = links is not None and links.selected == node.name and not box.start
        frame = (
            f"<title>{_escaped(f'{name}: {label}' if label else name)}</title>"
            f'<rect x="{-_BOX_WIDTH // 2}" width="{_BOX_WIDTH}" height="{_BOX_HEIGHT}" rx="4" '
            f'fill="{_TINT if isinstance(node, Gate) else "#fff"}" '
            f'stroke="{_ACCENT if selected else GREY}" stroke-width="{3 if selected else 1}"/>'
            f"{_caption(name, label)}"
        )
        symbol = self._symbol(box)
        if links and links.box and not box.start:
            frame = _link(links.box(node.name), name, frame)
        if links and box.transfer:
            symbol = _link(links.sheet(box.transfer), f"Show what is below {node.name}", symbol)
        return (
            f'<g transform="translate({_centre(box):g} {_top(box)})">{frame}'
            f'<g transform="translate(0 {_SYMBOL_TOP})">{symbol}</g></g>'
        )

    def _symbol(self, box: Box) -> str:
        node, fill = box.node, "#fff"
        if box.transfer:
            outline, note, fill = _TRIANGLE, "continued", _ACCENT
        elif isinstance(node, Gate):
            outline, note = (
                _GATES.get(node.kind, _OR),
                node.rule.replace("priority-AND", "in order"),
            )
        elif isinstance(node, HouseEvent):
            outline, note = _HOUSE, str(node.state).lower()
        else:
            outline, note = _DIAMOND if node.undeveloped else _CIRCLE, _chance(node)
        marks = ["repeated"] if self._uses[node.name] > 1 else []
        marks += ["dependent"] if node.name in self._dependent else []
        return (
            f'<path d="{outline}" fill="{fill}" stroke="{INK}" stroke-width="1.3"/>'
            + _text(note, 23, 19, f'font-size="10.5" fill="{INK}"')
            + "".join(
                _text(mark, -21, 25 - 6 * len(marks) + 12 * line, _MARK_STYLE)
                for line, mark in enumerate(() if box.start else marks)
            )
        )


_MARK_STYLE = f'font-size="9.5" fill="{_NOTICE}" text-anchor="end"'


def _chance(event: BasicEvent) -> str:
    if event.probability is None:
        return "p = ?"
    return f"{event.probability:.1e}" if 0 < event.probability < 1e-3 else number(event.probability)


def _centre(box: Box) -> float:
    return _MARGIN + (box.column + 0.5) * _COLUMN


def _top(box: Box) -> int:
    return _MARGIN + box.row * _ROW


def _wires(box: Box) -> str:
    x, y = _centre(box), _top(box)
    bus = y + _ROW - 12
    path = f"M{x:g} {y + _BOX_HEIGHT}V{bus if box.below else y + _SYMBOL_TOP}"
    for child in box.below:
        if child.stacked:
            edge = _centre(child) - _BOX_WIDTH / 2
            path += f"M{x:g} {bus}H{edge - 9:g}V{_top(child) + _BOX_HEIGHT / 2:g}H{edge:g}"
        else:
            path += f"M{x:g} {bus}H{_centre(child):g}V{_top(child)}"
    return path


def _caption(name: str, label: str) -> str:
    """The name and then the label, in at most four lines."""
    names = _wrapped(name, 22, 2 if label else 4)
    lines = [(line, f'font-size="11" font-weight="600" fill="{INK}"') for line in names]
    small = f'font-size="10.5" fill="{GREY}"'
    lines += [(line, small) for line in _wrapped(label, 25, 4 - len(names))]
    first = _BOX_HEIGHT / 2 + 11 - 7 * len(lines)
    return "".join(
        _text(line, 0, first + 14 * place, f'{style} text-anchor="middle"')
        for place, (line, style) in enumerate(lines)
    )


def _wrapped(text: str, width: int, lines: int) -> list[str]:
    """Capitals and East Asian letters are wider, so fewer of them make a line."""
    text = text[: (width + 1) * lines + 1]
    extra = sum(0.9 if ord(letter) > 0x2E7F else 0.3 * letter.isupper() for letter in text)
    width = round(width / (1 + max(0, extra / max(len(text), 1) - 0.05)))
    wrapped = textwrap.wrap(text, width)
    if len(wrapped) > lines > 0:
        wrapped[lines - 1] = wrapped[lines - 1][: width - 1] + "…"
    return wrapped[:lines]


def _text(text: str, x: float, y: float, style: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{_escaped(text)}</text>'


def _link(address: str, label: str, content: str) -> str:
    return f'<a href="{_escaped(address)}" aria-label="{_escaped(label)}">{content}</a>'


def _escaped(text: str) -> str:
    return escape(_CONTROL.sub(" ", text))
