"""Where in the interviews each part of the study file is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote, urlencode

from django.urls import reverse

from wearwise.study.findings import interview_at
from wearwise.study.forms import StudyDocument


@dataclass(frozen=True)
class Interview:
    key: str
    number: int
    """The primer, which comes before the five interviews, has 0."""
    title: str

    def url(self, study_id: int) -> str:
        return reverse(f"interviews:{self.key}", args=[study_id])


INTERVIEWS = PRIMER, STATES, FACTORS, AGEING, MAINTENANCE, PARAMETERS = (
    Interview("primer", 0, "Getting started"),
    Interview("states", 1, "Degradation states"),
    Interview("factors", 2, "Influencing factors"),
    Interview("ageing", 3, "Ageing"),
    Interview("maintenance", 4, "Maintenance"),
    Interview("parameters", 5, "Parameters"),
)


def interview_of(location: Sequence[str | int]) -> Interview:
    key = interview_at(tuple(location))
    return next(interview for interview in INTERVIEWS if interview.key == key)


def anchor_of(location: Sequence[str | int]) -> str:
    """The location as pages mark it in `data-location`. Dots part the steps, and only they."""
    return ".".join(quote(str(step), safe="").replace(".", "%2E") for step in location)


def url_of(
    study_id: int, location: Sequence[str | int], document: StudyDocument | None = None
) -> str:
    """The address of the field at this location of the study file, or of the nearest to it.

    A large study shows the rules of one state at a time. Given the document, the address of a
    rule opens its state's.
    """
    if location and location[0] == "pool":
        return reverse("panels:page", args=[study_id])
    query = {"part": "questions" if location and location[0] == "words" else "model"}
    match location:
        case [_, "rules", "state", str(state)]:
            query["about"] = state
        case [str(base), "rules", int(index), *_] if document:
            query["about"] = document[base]["rules"][index]["state"]
    return f"{interview_of(location).url(study_id)}?{urlencode(query)}#{anchor_of(location)}"
