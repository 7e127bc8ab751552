"""How far the expert has agreed to a study, or to an earlier snapshot of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.formats import date_format
from django.utils.timezone import localtime

from elicitation.review.models import Verdict
from elicitation.review.standing import Standing, State, items_in, standings_of, verdicts_on
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import document_of
from wearwise.formatting import count, listing


@dataclass(frozen=True)
class ReviewStatus:
    standings: Sequence[Standing] = ()
    """May be left empty while nothing has been said."""

    def _count(self, *states: State) -> int:
        return sum(standing.state in states for standing in self.standings)

    @property
    def total(self) -> int:
        return len(self.standings)

    @property
    def agreed(self) -> int:
        return self._count(State.AGREED, State.RECORDED)

    @property
    def recorded(self) -> int:
        """Of the agreed items, those that have only the analyst's word for it."""
        return self._count(State.RECORDED)

    @property
    def lapsed(self) -> int:
        return self._count(State.LAPSED)

    @property
    def requests(self) -> int:
        return self._count(State.REQUESTED)

    @property
    def amended(self) -> int:
        return self._count(State.AMENDED)

    @property
    def complete(self) -> bool:
        return 0 < self.agreed == self.total

    @property
    def label(self) -> str:
        if self.requests:
            return count(self.requests, "change request")
        if self.complete:
            return "Agreed in the interviews" if self.recorded else "Agreed"
        if self.agreed or self.lapsed or self.amended:
            return f"{self.agreed:,} of {self.total:,} agreed"
        return "Not reviewed"

    @property
    def tone(self) -> str:
        if self.requests:
            return "danger"
        if self.complete:
            return "success"
        return "warning" if self.lapsed else "info" if self.agreed or self.amended else "neutral"

    @property
    def sentence(self) -> str:
        if not (self.agreed or self.lapsed or self.requests or self.amended):
            return "No expert has agreed to this version yet."
        if self.complete:
            grounds = [verdict for standing in self.standings for verdict in standing.grounds]
            day = date_format(localtime(max(verdict.at for verdict in grounds)), "j F Y")
            parts = [f"The expert{_names(grounds)} has agreed to all of this version, as of {day}."]
        else:
            parts = [
                f"The expert has agreed to {self.agreed:,} of this version’s {self.total:,} items."
            ]
        if self.recorded:
            share = (
                "This" if self.recorded == self.agreed else f"For {self.recorded:,} of them, this"
            )
            parts.append(f"{share} was recorded by the analyst in the interviews.")
        if self.requests:
            parts.append(f"A change is requested to {count(self.requests, 'item')}.")
        if changed := self.lapsed + self.amended:
            verb = "differs" if changed == 1 else "differ"
            parts.append(f"{count(changed, 'item')} {verb} from what the expert last saw.")
        return " ".join(parts)

    def of_interview(self, interview: str) -> "ReviewStatus":
        # The primer has one item, which the first interview reads back again.
        if interview == "primer":
            return ReviewStatus([each for each in self.standings if each.item.kind == "component"])
        return ReviewStatus([each for each in self.standings if each.item.interview == interview])


def review_status(stored: StoredStudy, document: Mapping[str, Any] | None = None) -> ReviewStatus:
    """Of the study as it is, or of this snapshot of it."""
    verdicts = verdicts_on([stored.pk])[stored.pk]
    if not verdicts:
        return ReviewStatus()
    return _status(document_of(stored) if document is None else document, verdicts)


def review_statuses(documents: Mapping[int, Mapping[str, Any]]) -> dict[int, ReviewStatus]:
    """From each study's id and document, in one query."""
    verdicts = verdicts_on(documents)
    return {pk: _status(document, verdicts[pk]) for pk, document in documents.items()}


def _status(document: Mapping[str, Any], verdicts: Sequence[Verdict]) -> ReviewStatus:
    return ReviewStatus(standings_of(items_in(document), verdicts) if verdicts else ())


def _names(agreements: Sequence[Verdict]) -> str:
    own = Verdict.Kind.AGREED
    names = {str(each.user) if each.kind == own else each.expert_name for each in agreements} - {""}
    return f" ({listing(sorted(names))})" if names else ""
