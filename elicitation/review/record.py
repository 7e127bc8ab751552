"""The record of the interviews: the expert's words beside the model made from them."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from itertools import groupby

from django.db.models import Q
from django.utils.formats import date_format
from django.utils.timezone import localtime

from accounts.models import MembershipChange, Role
from elicitation.review.callouts import callouts_of
from elicitation.review.models import Verdict
from elicitation.review.reviews import Review
from elicitation.review.standing import Standing, State
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import INTERVIEWS, Interview
from elicitation.studies.questions import QUESTIONS
from wearwise.documents import Bullets, Document, Facts, Heading, Paragraph, Table
from wearwise.documents.document import Block
from wearwise.formatting import count
from wearwise.readback.sentences import CONSEQUENCES

RECORD_SOURCES: list[Callable[[StoredStudy], Iterable[Block]]] = []
"""What apps above this one add to a study's record. Each registers when Django starts."""


def record_of(review: Review) -> Document:
    study, status = review.study, review.status
    facts = [("Study", study.name), ("Project", study.project.name)]
    for key in ("component", "description"):
        if text := review.document.get(key):
            facts.append((key.capitalize(), text))
    facts.append(("Last changed", f"{_day(study.changed_at)} (revision {study.revision})"))
    blocks: list[Block] = [Facts(facts), *callouts_of(status)]
    for interview in INTERVIEWS:
        blocks += _interview(review, interview)
    blocks += _other_answers(review.document.get("words", {}))
    blocks += [block for source in RECORD_SOURCES for block in source(study)]
    if review.verdicts:
        log = Table(
            "Agreements and requests",
            ["When", "What", "About", "Comment", "Account"],
            _log(review),
        )
        blocks += [Heading("The course of the review"), log]
    footer = f"{study.name}, revision {study.revision}"
    return Document("Record of the interviews", blocks, subtitle=study.name, footer=footer)


def _day(moment: datetime) -> str:
    return date_format(localtime(moment), "j M Y")


def _interview(review: Review, interview: Interview) -> Iterator[Block]:
    words = review.document.get("words", {})
    answers = [
        (each.text, words[each.key]) for each in QUESTIONS[interview.key] if words.get(each.key)
    ]
    standings = [each for each in review.standings if each.item.interview == interview.key]
    if not (answers or standings):
        return
    yield Heading(f"{interview.number}. {interview.title}" if interview.number else interview.title)
    if answers:
        yield Table("What was asked", ["Question", "The expert’s answer"], answers)
    rows = [_row(each) for each in standings if each.item.kind != CONSEQUENCES]
    if rows:
        columns = ["Item", "The expert’s words", "The model", "Agreement"]
        if not any(row[1] for row in rows):
            columns, rows = columns[:1] + columns[2:], [row[:1] + row[2:] for row in rows]
        yield Table("What was made of it", columns, rows)
    for standing in standings:
        item = standing.item
        if chart := review.chart(item):
            yield chart
        if item.kind == CONSEQUENCES and item.answered:
            yield Heading(item.title)
            yield Bullets(review.details(item))
            yield Paragraph(_agreement(standing), muted=True)


def _row(standing: Standing) -> list[str]:
    item = standing.item
    words = f"“{item.words}”" if item.words else ""
    return [item.title, words, "\n".join([item.sentence, *item.details]), _agreement(standing)]


def _agreement(standing: Standing) -> str:
    deeds = [f"{verdict}, {_day(verdict.at)}." for verdict in standing.thread]
    if standing.state != State.AGREED:
        deeds.insert(0, f"{standing.state.label}.")
    return " ".join(deeds)


def _other_answers(words: dict[str, str]) -> Iterator[Block]:
    """An imported study may hold answers to questions of its own."""
    asked = {question.key for questions in QUESTIONS.values() for question in questions}
    asked.add("factors.none")  # The item "No factor matters" says this already.
    if others := [(key, text) for key, text in words.items() if key not in asked and text]:
        yield Heading("Other notes")
        yield Facts(others)


def _log(review: Review) -> list[list[str]]:
    """The verdicts and, among them, what became of the experts' places in the project."""
    verdicts, members = review.verdicts, review.study.project.membership_changes
    moves = members.filter(Q(role=Role.EXPERT) | Q(former_role=Role.EXPERT), at__gte=verdicts[0].at)
    events: list[Verdict | MembershipChange] = [*verdicts, *moves]
    rows = []
    for _, alike in groupby(sorted(events, key=lambda event: event.at), _likeness):
        first, *rest = alike
        when = date_format(localtime(first.at), "j M Y, H:i")
        if isinstance(first, MembershipChange):
            rows.append([when, str(first).removesuffix("."), "", "", ""])
            continue
        titles = [each.title for each in (first, *rest) if isinstance(each, Verdict)]
        about = "; ".join(titles) if len(titles) <= 3 else count(len(titles), "item")
        rows.append([when, str(first), about, first.comment, first.user.username])
    return rows


def _likeness(event: Verdict | MembershipChange) -> object:
    """Verdicts that follow each other and are alike in this share a row."""
    if isinstance(event, MembershipChange):
        return event
    return _day(event.at), str(event), event.comment, event.user_id
