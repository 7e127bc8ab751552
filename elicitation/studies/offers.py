"""What else can be done with a study, offered in one quiet place on its overview."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import Progress


class Offer(NamedTuple):
    label: str
    """The link's words, such as "Ask a second expert"."""
    url: str
    note: str = ""
    """One short sentence on what it is good for, or on where it stands."""


OFFER_SOURCES: list[Callable[[StoredStudy, Progress], Iterable[Offer]]] = []
"""Apps above this one register when Django starts. A source gives only what the reader's role
(`study.project.role`) allows, and nothing until it makes sense, as before `progress.ready`."""


def offers_for(stored: StoredStudy, progress: Progress) -> list[Offer]:
    return [offer for source in OFFER_SOURCES for offer in source(stored, progress)]
