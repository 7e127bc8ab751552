"""Tells a study's open pages when it has changed, or something has been said about it."""

from django.db.models import Max

from elicitation.studies.models import StoredStudy
from jobs.outages import Outage
from jobs.watching import Snapshot

POLL_SECONDS = 0.25


class StampWatcher:
    """Gives the review's stamp alone. Each page then fetches what its reader may see."""

    def __init__(self, study_id: int) -> None:
        self._study_id = study_id

    def read(self) -> Snapshot:
        stamp = stamp_of(self._study_id)
        return {"stamp": stamp} if stamp else {"end": "{}"}

    def during(self, outage: Outage) -> Snapshot:
        """No page has this stamp, so each asks, and finds that it cannot be brought up to date."""
        return {"stamp": "unknown"}


def stamp_of(study_id: int) -> str:
    """A text that changes with the study and with its verdicts; empty once it is deleted."""
    studies = StoredStudy.objects.filter(pk=study_id).values_list("revision")
    found = studies.annotate(last=Max("verdicts__pk", default=0)).order_by()
    return "".join(f"{revision}.{last}" for revision, last in found)
