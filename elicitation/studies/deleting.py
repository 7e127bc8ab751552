"""What goes with a study when it is deleted, for the page that asks first."""

from collections.abc import Callable, Iterable

from elicitation.studies.models import StoredStudy
from wearwise.formatting import count

LOSS_SOURCES: list[Callable[[StoredStudy], Iterable[str]]] = []
"""Apps above this one register when Django starts. Each line follows "You will lose:"."""


def losses_of(stored: StoredStudy) -> list[str]:
    return [
        f"Its answers, with a history of {count(stored.changes.count(), 'change')} and "
        f"{count(stored.versions.count(), 'named version')}",
        "The experts’ agreements, objections and answer sheets",
        "Its runs and reports, and any links that share them",
        *(line for source in LOSS_SOURCES for line in source(stored)),
    ]
