"""The review as one reader sees it: sections of cards, a page at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core.paginator import Paginator

from accounts.models import Role, User
from elicitation.review.folds import Fold, folds_of, in_reading_order, stays_in_view
from elicitation.review.models import Verdict
from elicitation.review.reviews import Review
from elicitation.review.standing import Standing, State
from elicitation.review.status import ReviewStatus
from elicitation.studies.places import INTERVIEWS, Interview, url_of
from wearwise.documents import Chart
from wearwise.study.digests import digest_of

PAGE_SIZE = 100

Kind = Verdict.Kind
_RECORDABLE = (State.OPEN, State.LAPSED)


@dataclass(frozen=True)
class Card:
    standing: Standing
    details: Sequence[str]
    chart: Chart | None
    edit_url: str
    own: str
    """The kind of verdict that the reader holds on the item as it stands."""
    fold: Fold | None = None

    @property
    def is_folded(self) -> bool:
        return self.fold is not None and not stays_in_view(self.standing)

    @property
    def stamp(self) -> str:
        standing = self.standing
        said = [verdict.pk for verdict in standing.history]
        place = [self.edit_url, self.fold and self.fold.id]
        return digest_of([standing.item.digest, standing.state.name, said, place])[:16]

    @property
    def chart_id(self) -> str:
        return f"chart-{self.standing.anchor}"


@dataclass(frozen=True)
class Section:
    interview: Interview
    status: ReviewStatus
    cards: Sequence[Card]
    waiting: Sequence[str]
    """The digests of the cards to which the reader can agree all at once."""

    @property
    def stamp(self) -> str:
        return digest_of([self.status.label, self.status.total, len(self.cards), self.waiting])[:16]


def sheet(review: Review, user: User, interview: str = "", page: str = "") -> dict[str, Any]:
    """The context of review/sheet.html: the whole study, or the first page of one interview."""
    status = review.status.of_interview(interview) if interview else review.status
    status = replace(status, standings=in_reading_order(status.standings))
    current = Paginator(status.standings, PAGE_SIZE).get_page(page)
    shown = ReviewStatus(list(current))
    chosen = [
        each for each in INTERVIEWS if each.key == interview or not (interview or each.number == 0)
    ]
    sections = [
        _section(review, user, each, standings)
        for each in chosen
        if (standings := shown.of_interview(each.key).standings)
    ]
    keys = [section.interview.key for section in sections]
    return {
        "study": review.study,
        "review": review,
        "status": status,
        "sections": sections,
        "page": current,
        "embedded": bool(interview),
        "panel_after": "ageing" if "ageing" in keys else keys[-1] if keys else "",
        "contents": [
            (each, part, _link(status, part.standings[0]))
            for each in chosen
            if (part := status.of_interview(each.key)).standings
        ],
        "disputes": [
            *(
                (each.item.title, _link(status, each))
                for each in status.standings
                if each.is_disputed
            ),
            *((s.latest.title, f"#stray-{s.latest.pk}") for s in status.strays if s.is_open),
        ],
        "next_url": next((_link(status, each) for each in status.standings if _waits(each)), ""),
        "expert_name": _expert_name(review) if review.study.project.can_edit else "",
    }


def card_of(review: Review, user: User, standing: Standing) -> Card:
    item = standing.item
    url = url_of(review.study.pk, item.location, review.document) if item.location else ""
    return Card(
        standing, review.details(item), review.chart(item), url, standing.position_of(user.pk)
    )


def _section(
    review: Review, user: User, interview: Interview, standings: Sequence[Standing]
) -> Section:
    cards = [card_of(review, user, standing) for standing in standings]
    if review.study.project.can_agree:
        waiting = [
            card.standing
            for card in cards
            if card.own != Kind.AGREED and not card.standing.has_objection_from(user.pk)
        ]
    else:
        waiting = [standing for standing in standings if standing.state in _RECORDABLE]
    digests = [standing.item.digest for standing in waiting if standing.item.answered]
    folds = folds_of(standings, digests, review.draft)
    cards = [replace(card, fold=folds.get(card.standing.item.key)) for card in cards]
    return Section(interview, review.status.of_interview(interview.key), cards, digests)


def _waits(standing: Standing) -> bool:
    return standing.awaits_an_expert or (standing.item.answered and standing.state == State.AMENDED)


def _link(status: ReviewStatus, standing: Standing) -> str:
    if status.total <= PAGE_SIZE:
        return f"#{standing.anchor}"
    position = next(at for at, each in enumerate(status.standings) if each is standing)
    return f"?page={position // PAGE_SIZE + 1}#{standing.anchor}"


def _expert_name(review: Review) -> str:
    """The name to offer for a recorded agreement: the last one used, or the only expert's."""
    for verdict in reversed(review.verdicts):
        if verdict.kind == Kind.RECORDED and verdict.expert_name:
            return verdict.expert_name
    experts = review.study.project.memberships.active().filter(role=Role.EXPERT)[:2]
    return str(experts[0].user) if len(experts) == 1 else ""
