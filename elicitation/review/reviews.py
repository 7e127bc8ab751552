"""A study's present items with their standing, and the verdicts that can be added to them."""

import json
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache

from django.db import transaction
from django.db.models import Max
from django.shortcuts import get_object_or_404

from accounts.models import User
from elicitation.review.models import Verdict
from elicitation.review.standing import (
    Standing,
    State,
    items_in,
    standings_of,
    statement_of,
    verdicts_on,
)
from elicitation.review.status import ReviewStatus
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import StudyRows
from wearwise.documents import Chart
from wearwise.readback.items import Item
from wearwise.readback.plots import chart_for
from wearwise.readback.sentences import CONSEQUENCES
from wearwise.study import parse_study
from wearwise.study.forms import Draft
from wearwise.study.structure import draft_of

Kind = Verdict.Kind


def latest_stamp(stored: StoredStudy) -> str:
    """Changes whenever the study does, or something is said about it."""
    return f"{stored.revision}.{stored.verdicts.aggregate(last=Max('pk'))['last'] or 0}"


class Review:
    def __init__(self, stored: StoredStudy) -> None:
        self.study = stored
        rows = StudyRows.load(stored)
        self.document = rows.document()
        self.verdicts = verdicts_on([stored.pk])[stored.pk]
        self.stamp = f"{stored.revision}.{self.verdicts[-1].pk if self.verdicts else 0}"
        items = items_in(self.document)
        self.standings = standings_of(items, self.verdicts, [_anchor(item, rows) for item in items])
        self.status = ReviewStatus(self.standings)

    @cached_property
    def _draft(self) -> Draft:
        return draft_of(self.document)

    def chart(self, item: Item) -> Chart | None:
        return chart_for(item, self._draft)

    def details(self, item: Item) -> Sequence[str]:
        if item.kind == CONSEQUENCES and item.answered:
            return _consequences(json.dumps(self.document))
        return item.details

    @property
    def stray_requests(self) -> list[Verdict]:
        """Requests that were the last word on an item that has since been removed."""
        placed = {verdict.pk for standing in self.standings for verdict in standing.history}
        last = {v.anchor: v for v in self.verdicts if v.pk not in placed and v.kind != Kind.REPLIED}
        return [verdict for verdict in last.values() if verdict.kind == Kind.REQUESTED]

    def find(self, key: str, anchor: str) -> Standing | None:
        by_key = (each for each in self.standings if each.item.key == key)
        by_anchor = (each for each in self.standings if each.anchor == anchor)
        return next(by_key, None) or next(by_anchor, None)

    def verdict(self, standing: Standing, user: User, kind: str, **more: object) -> Verdict:
        item = standing.item
        statement = statement_of(item)
        if item.kind == CONSEQUENCES:
            statement = "\n".join([statement, *self.details(item)])
        return Verdict(
            study=self.study,
            user=user,
            kind=kind,
            digest=item.digest,
            key=item.key,
            anchor=standing.anchor,
            title=item.title,
            statement=statement,
            **more,
        )


def agree(
    stored: StoredStudy, user: User, digests: Collection[str], expert_name: str | None
) -> int:
    """Agree to the items that still read as they did on the screen. Returns how many do not.

    With an `expert_name`, even an empty one, it is the analyst who records the agreement.
    """
    review = Review(stored)
    seen = [each for each in review.standings if each.item.digest in digests and each.item.answered]
    if expert_name is None:
        fresh = [each for each in seen if each.position_of(user.pk) != Kind.AGREED]
        verdicts = [review.verdict(each, user, Kind.AGREED) for each in fresh]
    else:
        fresh = [each for each in seen if not each.is_agreed and each.state != State.REQUESTED]
        verdicts = [
            review.verdict(each, user, Kind.RECORDED, expert_name=expert_name) for each in fresh
        ]
    _store(stored, verdicts)
    return len(digests) - len(seen)


def comment(
    stored: StoredStudy,
    user: User,
    kind: str,
    text: str,
    *,
    key: str,
    anchor: str,
    digest: str,
    title: str,
) -> None:
    """Kept even if the item has changed or gone meanwhile, and tied to what was on the screen."""
    review = Review(stored)
    standing = review.find(key, anchor)
    if standing and standing.item.digest == digest:
        verdict = review.verdict(standing, user, kind, comment=text)
    else:
        seen = {"key": key, "anchor": anchor, "digest": digest, "title": title}
        verdict = Verdict(study=stored, user=user, kind=kind, comment=text, **seen)
    own = [v for v in review.verdicts if (v.user_id, v.digest) == (user.pk, digest)]
    if not own or (own[-1].kind, own[-1].comment) != (kind, text):  # not a second click
        _store(stored, [verdict])


def _store(stored: StoredStudy, verdicts: Sequence[Verdict]) -> None:
    # The lock makes ids appear in order, on which the stamp relies.
    with transaction.atomic():
        get_object_or_404(StoredStudy.objects.select_for_update(), pk=stored.pk)
        Verdict.objects.bulk_create(verdicts)


def _anchor(item: Item, rows: StudyRows) -> str:
    match item.location:
        case ("states", int(index), _) if item.names:
            row_id = rows.states[index].pk
        case ("factors", int(index), *_):
            row_id = rows.factors[index].pk
        case ("repair", "factors", int(index)):
            row_id = rows.repair_factors[index].pk
        case (str(base), "rules", int(index)):
            row_id = rows.rules_of(base)[index].pk
        case _:
            return item.key
    return f"{item.kind}-row{row_id}"


@lru_cache(maxsize=32)
def _consequences(document: str) -> tuple[str, ...]:
    # Imported late: the simulation takes a second to load, and only this item needs it.
    from wearwise.readback.consequences import consequences

    return tuple(consequences(parse_study(json.loads(document))))
