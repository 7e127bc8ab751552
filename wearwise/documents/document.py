"""What a document says, apart from whether it becomes a page or a PDF. All text is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from wearwise.documents.chart import Chart
from wearwise.documents.table import Table
from wearwise.documents.tabulate import chart_table

Tone = Literal["info", "success", "warning", "danger"]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: bool = False
    muted: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """Pairs of a label and its value."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Callout:
    """A boxed note, coloured by its tone."""

    text: str
    tone: Tone = "info"
    title: str = ""


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class KeyFigures:
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Drawing:
    svg: str
    caption: str = ""


@dataclass(frozen=True)
class PageBreak:
    pass


Block = (
    Heading
    | Paragraph
    | Bullets
    | Facts
    | Callout
    | KeyFigures
    | Table
    | Chart
    | Drawing
    | PageBreak
)


@dataclass(frozen=True)
class Document:
    """A titled series of blocks."""

    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    footer: str = ""
    landscape: bool = False
    summary_page: bool = False
    """Shrink what precedes the first page break, if need be, so that it fills one page only."""


def tables_of(document: Document) -> list[Table]:
    """The document's tables, and the numbers of its charts, in order."""
    return [
        chart_table(block) if isinstance(block, Chart) else block
        for block in document.blocks
        if isinstance(block, Chart | Table)
    ]
