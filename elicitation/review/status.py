"""How far the expert has agreed to a study, or to an earlier snapshot of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.formats import date_format
from django.utils.timezone import localtime

from elicitation.review.models import Verdict
from elicitation.review.objections import Objection
from elicitation.review.standing import Standing, State, items_in, standings_of, verdicts_on
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import document_of
from wearwise.formatting import count, listing


@dataclass(frozen=True)
class ReviewStatus:
    """Counts of items by their state, and the words that sum them up."""

    standings: Sequence[Standing] = ()
    """One for each item. May be left empty if the study has no verdicts."""
    strays: Sequence[Objection] = ()
    """The objections to items that this version does not have."""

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
        """How many of the agreed items were only recorded by the analyst."""
        return self._count(State.RECORDED)

    @property
    def lapsed(self) -> int:
        return self._count(State.LAPSED)

    @property
    def requests(self) -> int:
        return self._count(State.REQUESTED) + sum(stray.is_open for stray in self.strays)

    @property
    def amended(self) -> int:
        return self._count(State.AMENDED)

    @property
    def objections(self) -> list[Objection]:
        """Those that are open and those that were overruled, oldest first."""
        placed = [objection for standing in self.standings for objection in standing.objections]
        distinct = {objection.latest.pk: objection for objection in [*placed, *self.strays]}
        return [distinct[pk] for pk in sorted(distinct)]

    @property
    def overruled(self) -> int:
        return sum(not objection.is_open for objection in self.objections)

    @property
    def complete(self) -> bool:
        return 0 < self.agreed == self.total and not self.requests

    @property
    def label(self) -> str:
        if self.requests:
            return count(self.requests + self.amended, "change request")
        own = self.agreed - self.recorded
        if self.complete and not (own and self.recorded):
            parts = ["Agreed" if own else State.RECORDED.label]
        elif self.recorded and not own:
            parts = [f"{self.recorded:,} of {self.total:,} recorded"]
        elif own or self.lapsed or self.amended or self.overruled:
            parts = [f"{own:,} of {self.total:,} agreed"]
        else:
            parts = ["Not reviewed"]
        further = {
            "recorded": own and self.recorded,
            "amended": self.amended,
            "overruled": self.overruled,
        }
        return ", ".join(
            parts + [f"{number:,} {word}" for word, number in further.items() if number]
        )

    @property
    def tone(self) -> str:
        if self.requests:
            return "danger"
        if self.lapsed or self.amended or self.overruled:
            return "warning"
        if self.recorded:
            return State.RECORDED.tone
        return "success" if self.complete else "info" if self.agreed else "neutral"

    @property
    def sentence(self) -> str:
        parts = [self._own_agreement()]
        agreed = (each for each in self.standings if each.state == State.AGREED)
        if contested := sum(bool(each.objections) for each in agreed):
            parts.append(f"Another expert objected to {contested:,} of those items.")
        if recorded := self._grounds(State.RECORDED):
            analysts = listing(sorted({each.user_name for each in recorded}), "and")
            experts = listing(
                sorted({each.expert_name or "the expert" for each in recorded}), "and"
            )
            items = "every item" if self.recorded == self.total else count(self.recorded, "item")
            parts.append(f"{analysts} recorded that {experts} agreed to {items} in the interviews.")
        if disputed := self.requests + self.amended:
            parts.append(f"A change is requested to {count(disputed, 'item')}.")
        if changed := self.lapsed + self.amended:
            verb = "differs" if changed == 1 else "differ"
            parts.append(f"{count(changed, 'item')} {verb} from what the expert last saw.")
        if self.overruled:
            verb = "was" if self.overruled == 1 else "were"
            parts.append(f"{count(self.overruled, 'objection')} {verb} overruled.")
        return " ".join(parts)

    def _grounds(self, state: State) -> list[Verdict]:
        return [
            v for standing in self.standings if standing.state == state for v in standing.grounds
        ]

    def _own_agreement(self) -> str:
        if not (own := self._grounds(State.AGREED)):
            how = "from their own account" if self.recorded else "yet"
            return f"No expert has agreed to this version {how}."
        names = sorted({verdict.user_name for verdict in own})
        who = "The expert ({}) has" if len(names) == 1 else "The experts ({}) have"
        who = who.format(listing(names, "and"))
        if (agreed := self._count(State.AGREED)) < self.total:
            return f"{who} agreed to {agreed:,} of this version’s {self.total:,} items."
        return f"{who} agreed to all of this version, as of {day_of(max(v.at for v in own))}."

    def of_interview(self, interview: str) -> "ReviewStatus":
        # The primer has one item, which the first interview reads back again.
        if interview == "primer":
            return ReviewStatus([each for each in self.standings if each.item.kind == "component"])
        return ReviewStatus([each for each in self.standings if each.item.interview == interview])


def review_status(stored: StoredStudy, document: Mapping[str, Any] | None = None) -> ReviewStatus:
    """The status of the study as it is, or of this snapshot of it."""
    verdicts = verdicts_on([stored.pk])[stored.pk]
    if not verdicts:
        return ReviewStatus()
    return _status(document_of(stored) if document is None else document, verdicts)


def review_statuses(documents: Mapping[int, Mapping[str, Any]]) -> dict[int, ReviewStatus]:
    """Each study's status from its id and document, in one query."""
    verdicts = verdicts_on(documents)
    return {pk: _status(document, verdicts[pk]) for pk, document in documents.items()}


def _status(document: Mapping[str, Any], verdicts: Sequence[Verdict]) -> ReviewStatus:
    return ReviewStatus(*standings_of(items_in(document), verdicts)) if verdicts else ReviewStatus()


def day_of(moment: datetime) -> str:
    return date_format(localtime(moment), "j F Y")
