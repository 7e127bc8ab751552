"""Keeps each study's listing and tasks up to date.

Saving an answer does none of this work. A listing names the revision and the verdict that it was
made from, so a query finds the stale ones, and a page or the upkeep thread makes them anew.
"""

import logging
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db import DatabaseError, transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.http import Http404

from elicitation.review.models import Verdict
from elicitation.review.reviews import Review
from elicitation.review.standing import Standing, State
from elicitation.review.status import ReviewStatus
from elicitation.studies.models import Change, StoredStudy
from elicitation.studies.progress import progress_of
from portal.listings.models import Listing, Task
from simulation.runs.freshness import fingerprint_of
from wearwise import __version__
from wearwise.formatting import count, listing

logger = logging.getLogger(__name__)

_PLAIN_SIGNS = str.maketrans("‘’“”–—", "''\"\"--")


def folded(text: str) -> str:
    """The text without capitals, accents or curly quotes, for searching and sorting."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_SIGNS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def stale(studies: QuerySet[StoredStudy]) -> QuerySet[StoredStudy]:
    """Those of the studies whose listing is missing or out of date, the last changed first."""
    newer = Verdict.objects.filter(study=OuterRef("pk"), pk__gt=OuterRef("listing__last_verdict"))
    return studies.filter(
        Q(listing=None)
        | Q(listing__revision__lt=F("revision"))
        | ~Q(listing__release=__version__)
        | Exists(newer)
    ).order_by("-changed_at")


def refresh(study: StoredStudy) -> Listing | None:
    """Make and store the study's listing. None if the study has just been deleted."""
    try:
        review = Review(study)
    except Http404:
        return None
    progress, status = progress_of(study, review.document), review.status
    words = [study.name, *(review.document.get(key, "") for key in ("component", "description"))]
    made = Listing(
        study_id=study.pk,
        release=__version__,
        revision=study.revision,
        last_verdict=review.verdicts[-1].pk if review.verdicts else 0,
        sort_name=folded(study.name),
        search_text=folded(" ".join(words)),
        ready=progress.ready,
        progress=progress.sentence,
        next_url=progress.next_url,
        fingerprint=fingerprint_of(review.document) or "",
        review=_review_of(status),
        has_overruled=bool(status.overruled),
        has_recorded=bool(status.recorded),
        review_label=status.label,
        review_tone=status.tone,
    )
    tasks = [*_requests(review), *_answers(review), *(_reviews(review) if progress.ready else ())]
    try:
        with transaction.atomic():
            made.save()
            Task.objects.filter(study=study).delete()
            Task.objects.bulk_create(tasks)
    except DatabaseError as error:
        # A full disk, or a race with another reader. The page can still show what was made.
        logger.warning("The listing of study %s was not stored: %s", study.pk, error)
    return made


def list_new_study(instance: Change, **_: Any) -> None:
    """A `post_save` receiver, so that many studies imported at once leave no backlog."""
    if instance.revision == 1:
        transaction.on_commit(lambda: refresh(instance.study), robust=True)


def _review_of(status: ReviewStatus) -> str:
    if status.requests or status.amended:
        return Listing.Review.DISPUTED
    if status.overruled:
        return Listing.Review.OVERRULED
    if not status.complete:
        return Listing.Review.OPEN
    return Listing.Review.RECORDED if status.recorded else Listing.Review.AGREED


def _reviews(review: Review) -> Iterator[Task]:
    waiting = [each for each in review.standings if each.awaits_an_expert]
    recorded = sum(each.state == State.RECORDED for each in waiting)
    parts = [f"{count(len(waiting) - recorded, 'item')} to review"] * (len(waiting) > recorded)
    parts += [f"{count(recorded, 'item')} recorded by the analyst, to confirm"] * bool(recorded)
    if waiting:
        yield Task(study=review.study, kind=Task.Kind.REVIEW, text="; ".join(parts))


def _requests(review: Review) -> Iterator[Task]:
    unchanged = [each for each in review.standings if each.state == State.REQUESTED]
    objections = [objection for each in unchanged for objection in each.objections] + review.strays
    if requests := [objection.latest for objection in objections if objection.is_open]:
        authors = listing(sorted({request.user_name for request in requests}))
        yield Task(
            study=review.study,
            kind=Task.Kind.REQUEST,
            text=f"{count(len(requests), 'change')} asked for by {authors}",
            occasion=str(max(request.pk for request in requests)),
        )


def _answers(review: Review) -> Iterator[Task]:
    news: dict[int, list[int]] = defaultdict(list)
    for standing in review.standings:
        for objection in standing.objections:
            request = objection.latest
            reply = _last_reply(standing, request)
            if objection.is_open and (reply or not objection.is_about(standing.item.digest)):
                news[request.user_id].append(reply or request.pk)
    for stray in review.strays:
        if stray.is_open:
            news[stray.latest.user_id].append(stray.latest.pk)
    for objector, verdict_ids in news.items():
        yield Task(
            study=review.study,
            kind=Task.Kind.ANSWER,
            objector_id=objector,
            text=f"{count(len(verdict_ids), 'change request')} met with an amendment or a reply",
            occasion=str(max(verdict_ids)),
        )


def _last_reply(standing: Standing, request: Verdict) -> int:
    """The id of the last reply since the request, or 0."""
    replies = (v.pk for v in standing.history if v.kind == Verdict.Kind.REPLIED)
    return max((pk for pk in replies if pk > request.pk), default=0)
