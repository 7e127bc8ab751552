"""Where each item of a study stands, given all that has been said about it."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import Any

from elicitation.review.models import Verdict
from elicitation.review.objections import Histories, Objection, objections_in
from wearwise.readback.items import Item
from wearwise.readback.sentences import review_items

Kind = Verdict.Kind


class State(Enum):
    OPEN = "Not reviewed", "neutral"
    UNANSWERED = "Not complete yet", "neutral"
    AGREED = "Agreed", "success"
    RECORDED = "Recorded by the analyst", "recorded"
    LAPSED = "Changed since agreed", "warning"
    REQUESTED = "Change requested", "danger"
    AMENDED = "Amended: review again", "info"
    OVERRULED = "Objection overruled", "warning"

    def __init__(self, label: str, tone: str) -> None:
        self.label, self.tone = label, tone


@dataclass(frozen=True)
class Standing:
    """One item, with its state and its verdicts."""

    item: Item
    anchor: str
    state: State
    grounds: Sequence[Verdict]
    """The verdicts from which the state follows."""
    history: Sequence[Verdict]
    objections: Sequence[Objection]

    @property
    def is_agreed(self) -> bool:
        return self.state in (State.AGREED, State.RECORDED)

    @property
    def is_disputed(self) -> bool:
        return self.state in (State.REQUESTED, State.AMENDED)

    @property
    def awaits_an_expert(self) -> bool:
        """Whether any expert could settle the item by reading it and agreeing."""
        if self.state == State.OVERRULED:
            is_new = not any(each.is_about(self.item.digest) for each in self.objections)
            return self.item.answered and is_new
        return self.item.answered and self.state in (State.OPEN, State.LAPSED, State.RECORDED)

    @property
    def thread(self) -> list[Verdict]:
        """The grounds, with each objection and what was answered to it, oldest first."""
        said = set(self.grounds)
        for objection in self.objections:
            first = objection.requests[0].pk
            said.update(objection.requests, filter(None, [objection.overruling]))
            said.update(v for v in self.history if v.kind == Kind.REPLIED and v.pk > first)
        return sorted(said, key=lambda verdict: verdict.pk)

    @property
    def earlier_statement(self) -> str:
        """The lines of the item, as it read when it was last judged, that have since changed."""
        if self.state not in (State.LAPSED, State.AMENDED):
            return ""
        now = statement_of(self.item).splitlines()
        return "\n".join(
            line for line in self.grounds[-1].statement.splitlines() if line not in now
        )

    def position_of(self, user_id: int) -> str:
        """The kind of verdict that this person holds on the item as it now stands, if any."""
        if any(objection.latest.user_id == user_id for objection in self.objections):
            return Kind.REQUESTED
        own = (v for v in reversed(_positions(self.history)) if v.user_id == user_id)
        last = next((verdict for verdict in own if verdict.digest == self.item.digest), None)
        return last.kind if last and last.is_agreement else ""

    def has_objection_from(self, user_id: int) -> bool:
        """Whether this person objects to the item exactly as it now reads."""
        own = (each for each in self.objections if each.latest.user_id == user_id)
        return any(objection.is_about(self.item.digest) for objection in own)


def statement_of(item: Item) -> str:
    said = [f"In the expert’s words: “{item.words}”"] if item.words else []
    return "\n".join([item.sentence, *item.details, *said])


def items_in(document: Mapping[str, Any]) -> Sequence[Item]:
    return _items_in(json.dumps(document))


@lru_cache(maxsize=16)
def _items_in(text: str) -> Sequence[Item]:
    return review_items(json.loads(text))


def verdicts_on(study_ids: Iterable[int]) -> dict[int, list[Verdict]]:
    """Each study's verdicts by its id, oldest first."""
    by_study: dict[int, list[Verdict]] = defaultdict(list)
    for verdict in Verdict.objects.filter(study__in=list(study_ids)).select_related("user"):
        by_study[verdict.study_id].append(verdict)
    return by_study


def standings_of(
    items: Sequence[Item], verdicts: Sequence[Verdict], anchors: Sequence[str] | None = None
) -> tuple[list[Standing], list[Objection]]:
    """Each item's standing, and the objections to items that are not among these."""
    histories = Histories(verdicts)
    standings = []
    for item, anchor in zip(items, anchors or [item.key for item in items], strict=True):
        history = histories.claim(item.key, anchor)
        objections = objections_in(history, item.digest)
        state, grounds = _judge(item, history, objections)
        standings.append(Standing(item, anchor, state, grounds, history, objections))
    return standings, [each for history in histories.unclaimed() for each in objections_in(history)]


def _positions(history: Sequence[Verdict]) -> list[Verdict]:
    return [verdict for verdict in history if verdict.kind not in (Kind.REPLIED, Kind.OVERRULED)]


def _judge(
    item: Item, history: Sequence[Verdict], objections: Sequence[Objection]
) -> tuple[State, list[Verdict]]:
    """An open objection outweighs any agreement, and an overruled one a recorded agreement."""
    if standing := [objection for objection in objections if objection.is_open]:
        is_unchanged = any(objection.is_about(item.digest) for objection in standing)
        requests = [request for objection in standing for request in objection.requests]
        return State.REQUESTED if is_unchanged else State.AMENDED, requests
    objectors = {objection.latest.user_id for objection in objections}
    positions = [verdict for verdict in _positions(history) if verdict.user_id not in objectors]
    present = {v.user_id: v for v in positions if v.digest == item.digest}.values()
    if agreements := [verdict for verdict in present if verdict.kind == Kind.AGREED]:
        return State.AGREED, agreements
    if objections:
        return State.OVERRULED, [each.overruling for each in objections if each.overruling]
    if recorded := [verdict for verdict in present if verdict.kind == Kind.RECORDED]:
        return State.RECORDED, recorded
    if positions and positions[-1].is_agreement:
        return State.LAPSED, [positions[-1]]
    return State.OPEN if item.answered else State.UNANSWERED, []
