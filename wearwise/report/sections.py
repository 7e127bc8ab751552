"""The parts from which any report is put together."""

from collections.abc import Sequence
from dataclasses import dataclass

from wearwise.documents import Block


@dataclass(frozen=True)
class Section:
    key: str
    """Its anchor on a page."""
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Supplement:
    """What a further analysis adds: notes on the first page, and sections of its own."""

    summary: Sequence[Block] = ()
    sections: Sequence[Section] = ()
    options: Sequence[str] = ()
    """Those of `wearwise report` that add it."""
    name: str = ""
    """Of its sheet in the workbook. By default, the title of its first section."""
