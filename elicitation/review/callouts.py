"""What a report and the printable record say about the review, with every objection in full."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from elicitation.review.objections import Objection
from elicitation.review.status import ReviewStatus, day_of, review_status
from elicitation.studies.models import StoredStudy
from wearwise.documents import Callout, Tone
from wearwise.formatting import count


def review_callouts(stored: StoredStudy, document: Mapping[str, Any]) -> list[Callout]:
    """For the report on this snapshot of the study: how far it is agreed, then each objection."""
    status = review_status(stored, document)
    summary, *objections = callouts_of(status)
    if "pool" in document and status.agreed:
        scope = (
            "The review shows the study’s own answers, and not the pool’s others or its weights."
        )
        summary = replace(summary, text=f"{summary.text} {scope}")
    return [summary, *objections]


def callouts_of(status: ReviewStatus) -> list[Callout]:
    """Green only if an expert has agreed to every item in person, and nobody was overruled."""
    tone: Tone = "success" if status.tone == "success" else "warning"
    open_ones = sum(objection.is_open for objection in status.objections)
    worst_first = {
        count(open_ones, "open objection"): open_ones,
        f"{count(status.overruled, 'objection')} overruled": status.overruled,
        "agreement recorded by the analyst, not confirmed": status.recorded,
    }
    states = "; ".join(words for words, holds in worst_first.items() if holds)
    title = f"Expert review: {states}" if states else "Expert review"
    return [Callout(status.sentence, tone, title), *_objections(status)]


def _objections(status: ReviewStatus) -> Iterator[Callout]:
    remarks = {
        objection.latest.pk: (
            "" if objection.is_about(each.item.digest) else "The item then read differently."
        )
        for each in status.standings
        for objection in each.objections
    }
    for objection in sorted(status.objections, key=lambda each: not each.is_open):
        remark = remarks.get(objection.latest.pk, "This version has no item of that name.")
        yield _callout(objection, remark)


def _callout(objection: Objection, remark: str) -> Callout:
    said = [f"{each}, {day_of(each.at)}: “{each.comment}”" for each in objection.requests]
    said += [remark] if remark else []
    if (overruling := objection.overruling) is None:
        return Callout(" ".join(said), "danger", f"Open objection: {objection.latest.title}")
    said.append(f"{overruling}, {day_of(overruling.at)}: “{overruling.comment}”")
    return Callout(" ".join(said), "warning", f"Overruled objection: {objection.latest.title}")
