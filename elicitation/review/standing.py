"""Where each item of a study stands, given all that has been said about it."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import Any

from django.db.models import Exists, OuterRef, Q

from accounts.models import Membership, Role
from elicitation.review.models import Verdict
from wearwise.readback.items import Item
from wearwise.readback.sentences import review_items

Kind = Verdict.Kind


class State(Enum):
    OPEN = "Not reviewed", "neutral"
    UNANSWERED = "Not complete yet", "neutral"
    AGREED = "Agreed", "success"
    RECORDED = "Agreed in the interview", "success"
    LAPSED = "Changed since agreed", "warning"
    REQUESTED = "Change requested", "danger"
    AMENDED = "Amended: review again", "info"

    def __init__(self, label: str, tone: str) -> None:
        self.label, self.tone = label, tone


@dataclass(frozen=True)
class Standing:
    item: Item
    anchor: str
    state: State
    grounds: Sequence[Verdict]
    """The verdicts from which the state follows."""
    history: Sequence[Verdict]

    @property
    def is_agreed(self) -> bool:
        return self.state in (State.AGREED, State.RECORDED)

    @property
    def is_disputed(self) -> bool:
        return self.state in (State.REQUESTED, State.AMENDED)

    @property
    def thread(self) -> list[Verdict]:
        """The grounds, and the replies since."""
        if not self.is_disputed:
            return list(self.grounds)
        first = min(verdict.pk for verdict in self.grounds)
        replies = [v for v in self.history if v.kind == Kind.REPLIED and v.pk > first]
        return sorted([*self.grounds, *replies], key=lambda verdict: verdict.pk)

    @property
    def earlier_statement(self) -> str:
        """What has changed of the item as it read when it was last judged."""
        if self.state not in (State.LAPSED, State.AMENDED):
            return ""
        now = statement_of(self.item).splitlines()
        return "\n".join(
            line for line in self.grounds[-1].statement.splitlines() if line not in now
        )

    def position_of(self, user_id: int) -> str:
        """The kind of this person's last word on the item as it now stands."""
        own = (v for v in reversed(self.history) if v.user_id == user_id and v.kind != Kind.REPLIED)
        return next((verdict.kind for verdict in own if verdict.digest == self.item.digest), "")


def statement_of(item: Item) -> str:
    said = [f"In the expert’s words: “{item.words}”"] if item.words else []
    return "\n".join([item.sentence, *item.details, *said])


def items_in(document: Mapping[str, Any]) -> Sequence[Item]:
    return _items_in(json.dumps(document))


@lru_cache(maxsize=16)
def _items_in(text: str) -> Sequence[Item]:
    return review_items(json.loads(text))


def verdicts_on(study_ids: Iterable[int]) -> dict[int, list[Verdict]]:
    """Oldest first. A request ends with its author's role, since nobody else could close it."""
    still_expert = Membership.objects.filter(
        project=OuterRef("study__project"), user=OuterRef("user"), role=Role.EXPERT
    )
    verdicts = Verdict.objects.filter(study__in=list(study_ids)).select_related("user")
    by_study: dict[int, list[Verdict]] = defaultdict(list)
    for verdict in verdicts.annotate(is_orphan=Q(kind=Kind.REQUESTED) & ~Q(Exists(still_expert))):
        if verdict.is_orphan:
            verdict.kind = Kind.WITHDRAWN
        by_study[verdict.study_id].append(verdict)
    return by_study


def standings_of(
    items: Sequence[Item], verdicts: Sequence[Verdict], anchors: Sequence[str] | None = None
) -> list[Standing]:
    by_name = defaultdict(list)
    for verdict in verdicts:
        for name in {verdict.key, verdict.anchor}:
            by_name[name].append(verdict)
    standings = []
    for item, anchor in zip(items, anchors or [item.key for item in items], strict=True):
        history = sorted({*by_name.get(item.key, ()), *by_name.get(anchor, ())}, key=lambda v: v.pk)
        standings.append(Standing(item, anchor, *_judge(item, history), history))
    return standings


def _judge(item: Item, history: Sequence[Verdict]) -> tuple[State, list[Verdict]]:
    """Only words about this very content decide. A request outweighs anyone else's agreement."""
    positions = [verdict for verdict in history if verdict.kind != Kind.REPLIED]
    present = {v.user_id: v for v in positions if v.digest == item.digest}.values()
    for kind, state in (
        (Kind.REQUESTED, State.REQUESTED),
        (Kind.AGREED, State.AGREED),
        (Kind.RECORDED, State.RECORDED),
    ):
        if grounds := [verdict for verdict in present if verdict.kind == kind]:
            if kind == Kind.REQUESTED:
                grounds = _unanswered_requests(positions, grounds)
            return state, grounds
    if positions and positions[-1].kind != Kind.WITHDRAWN:
        return State.LAPSED if positions[-1].is_agreement else State.AMENDED, [positions[-1]]
    return State.OPEN if item.answered else State.UNANSWERED, []


def _unanswered_requests(positions: Sequence[Verdict], latest: Sequence[Verdict]) -> list[Verdict]:
    """Each person's latest request, and those that came directly before it."""
    requests = []
    for last in latest:
        own = [v for v in positions if (v.user_id, v.digest) == (last.user_id, last.digest)]
        while own and own[-1].kind == Kind.REQUESTED:
            requests.append(own.pop())
    return requests
