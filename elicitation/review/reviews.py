"""A study's present items with their standing, and the verdicts that can be added to them."""

import json
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache

from django.db import transaction
from django.shortcuts import get_object_or_404

from accounts.models import User
from elicitation.review.models import Verdict
from elicitation.review.objections import Objection
from elicitation.review.signatures import recorded_name, signature
from elicitation.review.standing import (
    Standing,
    items_in,
    standings_of,
    statement_of,
    verdicts_on,
)
from elicitation.review.status import ReviewStatus
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import StudyRows
from wearwise.documents import Chart
from wearwise.errors import InputError
from wearwise.readback.items import Item
from wearwise.readback.plots import chart_for
from wearwise.readback.sentences import CONSEQUENCES
from wearwise.study import parse_study
from wearwise.study.forms import Draft
from wearwise.study.structure import draft_of

Kind = Verdict.Kind
_SAID = (
    "kind",
    "digest",
    "title",
    "statement",
    "comment",
    "user_id",
    "user_name",
    "expert_name",
    "at",
)


class Review:
    """A study as it now is, item by item, with all the verdicts on it."""

    def __init__(self, stored: StoredStudy) -> None:
        self.study = stored
        rows = StudyRows.load(stored)
        self.document = rows.document()
        self.verdicts = verdicts_on([stored.pk])[stored.pk]
        self.stamp = f"{stored.revision}.{self.verdicts[-1].pk if self.verdicts else 0}"
        items = items_in(self.document)
        anchors = [_anchor(item, rows) for item in items]
        self.standings, self.strays = standings_of(items, self.verdicts, anchors)
        self.status = ReviewStatus(self.standings, self.strays)

    @cached_property
    def draft(self) -> Draft:
        return draft_of(self.document)

    def chart(self, item: Item) -> Chart | None:
        return chart_for(item, self.draft)

    def details(self, item: Item) -> Sequence[str]:
        if item.kind == CONSEQUENCES and item.answered:
            return _consequences(json.dumps(self.document))
        return item.details

    def open_objection(self, request_id: int) -> Objection | None:
        """The open objection that holds this request."""
        standing = (objection for objection in self.status.objections if objection.is_open)
        return next((o for o in standing if any(r.pk == request_id for r in o.requests)), None)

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
    That never covers an item to which an expert has objected.
    """
    review = Review(stored)
    seen = [each for each in review.standings if each.item.digest in digests and each.item.answered]
    if expert_name is None:
        fresh = [each for each in seen if each.position_of(user.pk) != Kind.AGREED]
        verdicts = [review.verdict(each, user, Kind.AGREED) for each in fresh]
    else:
        fresh = [each for each in seen if not each.is_agreed and not each.objections]
        name = recorded_name(expert_name, stored.project_id)
        verdicts = [review.verdict(each, user, Kind.RECORDED, expert_name=name) for each in fresh]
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
    """Store a request or a reply about what was on the screen, even if that has since changed."""
    review = Review(stored)
    standing = review.find(key, anchor)
    if standing and standing.item.digest == digest:
        verdict = review.verdict(standing, user, kind, comment=text)
    else:
        seen = {"key": key, "anchor": anchor, "digest": digest, "title": title}
        verdict = Verdict(study=stored, user=user, kind=kind, comment=text, **seen)
    # After an overruling, the same words are a new objection.
    own = [
        v
        for v in review.verdicts
        if v.digest == digest and (v.user_id == user.pk or v.kind == Kind.OVERRULED)
    ]
    if not own or (own[-1].kind, own[-1].comment) != (kind, text):  # not a second click
        _store(stored, [verdict])


def withdraw(stored: StoredStudy, user: User, *, key: str, anchor: str, digest: str) -> None:
    """Take back this person's request or agreement. If they hold none, nothing is stored."""
    review = Review(stored)
    standing = review.find(key, anchor)
    if standing and standing.position_of(user.pk):
        _store(stored, [review.verdict(standing, user, Kind.WITHDRAWN)])
        return
    for stray in review.strays:
        if (stray.latest.user_id, stray.latest.key) == (user.pk, key):
            _store(stored, [_answer_to(stray.latest, user, Kind.WITHDRAWN)])
            return
    # The item has changed since it was on the screen, but that agreement could come back.
    own = [v for v in review.verdicts if (v.user_id, v.digest) == (user.pk, digest)]
    if own and own[-1].is_agreement:
        _store(stored, [_answer_to(own[-1], user, Kind.WITHDRAWN)])


def overrule(stored: StoredStudy, user: User, request_id: int, reason: str) -> None:
    """Set aside someone's objection, whose latest request this is. It stays on the reports."""
    with transaction.atomic():
        get_object_or_404(StoredStudy.objects.select_for_update(), pk=stored.pk)
        review = Review(stored)
        objection = review.open_objection(request_id)
        if objection is None:
            raise InputError("That objection has just been withdrawn or overruled.")
        request = objection.latest
        if request.user_id == user.pk:
            raise InputError("This is your own request. Withdraw it on the review page.")
        if request.pk != request_id:
            raise InputError(f"{request.user_name} has just added to it. Please read it again.")
        verdict = _answer_to(request, user, Kind.OVERRULED)
        verdict.comment, verdict.overrules, verdict.expert_name = reason, request, request.user_name
        if standing := next((s for s in review.standings if objection in s.objections), None):
            verdict.digest, verdict.statement = standing.item.digest, statement_of(standing.item)
        _store(stored, [verdict])


def carry_objections(original: StoredStudy, copy: StoredStudy) -> int:
    """Give a fresh copy the objections that stand, open or overruled. Returns their number.

    An objection is to the answers, so copying those must not shed it. Agreements are not copied.
    """
    before, after = Review(original), Review(copy)
    places = {
        objection.latest.pk: {"key": twin.item.key, "anchor": twin.anchor}
        for standing, twin in zip(before.standings, after.standings, strict=True)
        for objection in standing.objections
    }
    for objection in before.status.objections:
        request = objection.latest
        place = places.get(request.pk, {"key": request.key, "anchor": request.key})
        last: Verdict | None = None
        for verdict in filter(None, [*objection.requests, objection.overruling]):
            said = {name: getattr(verdict, name) for name in _SAID}
            overrules = last if verdict.kind == Kind.OVERRULED else None
            last = copy.verdicts.create(overrules=overrules, **said, **place)
    return len(before.status.objections)


def _answer_to(earlier: Verdict, user: User, kind: str) -> Verdict:
    about = {name: getattr(earlier, name) for name in ("key", "anchor", "digest", "title")}
    return Verdict(study_id=earlier.study_id, user=user, kind=kind, **about)


def _store(stored: StoredStudy, verdicts: Sequence[Verdict]) -> None:
    """All are by one person, and of one kind."""
    if not verdicts:
        return
    in_full = verdicts[0].kind == Kind.OVERRULED
    name = signature(verdicts[0].user, stored.project_id, in_full=in_full)
    for verdict in verdicts:
        verdict.user_name = name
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
