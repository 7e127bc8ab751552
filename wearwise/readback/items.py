"""One statement of the model, as it is put to the expert."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wearwise.study.digests import digest_of
from wearwise.study.findings import Location
from wearwise.study.terms import UNKNOWN


@dataclass(frozen=True)
class Item:
    kind: str
    names: tuple[Any, ...]
    """With the kind, what tells this item from the others."""
    interview: str
    title: str
    sentence: str
    location: Location
    content: Any
    """The item's own part of the study."""
    details: tuple[str, ...] = ()
    words: str = ""
    """What the expert said."""
    context: Any = None
    """The other parts of the study that give the item its meaning."""
    pending: bool = False
    is_derived: bool = False
    """It follows from other items, and was not said."""

    @cached_property
    def key(self) -> str:
        """The item's name in a URL or an id. It stays while the item is about the same thing."""
        return f"{self.kind}-{digest_of(self.names)[:16]}" if self.names else self.kind

    @cached_property
    def digest(self) -> str:
        """What an agreement to the item holds.

        It covers the content and not the sentence, so that better wording lapses no agreement.
        """
        return digest_of([self.kind, self.names, self.content, self.words, self.context])

    @property
    def answered(self) -> bool:
        return not self.pending and all(
            UNKNOWN not in line for line in (self.sentence, *self.details)
        )
