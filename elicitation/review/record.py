"""The record of the interviews: the expert's words beside the model made from them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from itertools import groupby

from django.utils.formats import date_format
from django.utils.timezone import localtime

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
            list(_log(review.verdicts)),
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


def _log(verdicts: Sequence[Verdict]) -> Iterator[list[str]]:
    runs = groupby(verdicts, lambda v: (_day(v.at), str(v), v.comment, v.user.username))
    for (day, deed, comment, account), run in runs:
        titles = [verdict.title for verdict in run]
        about = "; ".join(titles) if len(titles) <= 3 else count(len(titles), "item")
        yield [day, deed, about, comment, account]
