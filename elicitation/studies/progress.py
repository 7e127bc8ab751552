"""How far the interviews have come, and what still stands between a study and a run."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from elicitation.studies.examining import examined
from elicitation.studies.hearing import parted_words, unread_answers
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import INTERVIEWS, Interview, interview_of, url_of
from elicitation.studies.rows import document_of
from wearwise.formatting import count
from wearwise.phrases.stored_words import Saying
from wearwise.study import Finding
from wearwise.study.findings import Location, place_of
from wearwise.study.forms import Draft, StudyDocument
from wearwise.text import quoted

# The key among the expert's words that tells "no factor matters" from "not asked yet".
NO_FACTOR = "factors.none"


@dataclass(frozen=True)
class Problem:
    """A finding, and the address at which it can be settled."""

    finding: Finding
    url: str


@dataclass(frozen=True)
class Stage:
    """One interview's standing."""

    interview: Interview
    url: str
    begun: bool
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]

    @property
    def done(self) -> bool:
        return self.begun and not self.errors

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.errors + self.warnings

    @property
    def note(self) -> str:
        if not self.begun:
            return "Not begun"
        return f"{len(self.errors)} to settle" if self.errors else "Complete"


@dataclass(frozen=True)
class Progress:
    """The standing of all the interviews."""

    steps: tuple[Stage, ...]
    """The primer, then the five interviews."""
    has_words_to_check: bool = False

    @property
    def problems(self) -> int:
        return sum(len(step.errors) for step in self.steps)

    @property
    def ready(self) -> bool:
        return not self.problems

    @property
    def total(self) -> int:
        return len(self.steps) - 1

    @property
    def done(self) -> int:
        return sum(step.done for step in self.steps[1:])

    @property
    def next_url(self) -> str:
        return next((step for step in self.steps if not step.done), self.steps[0]).url

    @property
    def sentence(self) -> str:
        if self.ready:
            return "Ready to run"
        return f"{self.done} of {count(self.total, 'interview')} complete"


def findings_of(document: StudyDocument) -> tuple[Finding, ...]:
    return examined(document).findings


def progress_of(stored: StoredStudy, document: StudyDocument | None = None) -> Progress:
    """Given the study's document, this makes no query."""
    document = document or document_of(stored)
    findings = findings_of(document)
    ready = all(finding.severity != "error" for finding in findings)
    problems = [Problem(one, url_of(stored.pk, _target(one), document)) for one in findings]
    about_words = list(_about_words(stored, document))
    problems = about_words + problems
    begun = _begun(document)
    steps = []
    for interview in INTERVIEWS:
        own = [p for p in problems if interview_of(p.finding.location) == interview]
        steps.append(
            Stage(
                interview,
                interview.url(stored.pk),
                begun=ready
                or begun[interview.key]
                or any(p.finding.location[:1] == ("words",) for p in own),
                errors=tuple(p for p in own if p.finding.severity == "error"),
                warnings=tuple(p for p in own if p.finding.severity != "error"),
            )
        )
    return Progress(tuple(steps), bool(about_words))


def _about_words(stored: StoredStudy, document: StudyDocument) -> Iterator[Problem]:
    """Answers that were not read, and stored words that do not give the number beside them."""
    page = reverse("studies:words", args=[stored.pk])
    for answer in unread_answers(stored).values():
        message = f"{quoted(answer.text)} was not read, so the study does not hold it."
        yield Problem(
            Finding("error", ("words", answer.interview), message, answer.title), answer.url
        )
    for saying in parted_words(stored, document):
        fault = "now reads differently from" if saying.is_readable else "has no one reading to give"
        message = f"{quoted(saying.words)} {fault} the number stored for it."
        yield Problem(
            Finding("warning", saying.location, message, place_of_words(saying, document)), page
        )


def place_of_words(saying: Saying, document: StudyDocument) -> str:
    if saying.kind != "time":
        return place_of(saying.location, Draft(document))
    rule = document["ageing"]["rules"][saying.location[-1]]
    return ", ".join([f"Time in {quoted(rule['state'])}", *rule.get("if", {}).values()])


def _target(finding: Finding) -> Location:
    """A finding about a state's rules as a whole leads to that state's grid."""
    if finding.state is not None and finding.location[1:] == ("rules",):
        return (*finding.location, "state", finding.state)
    return finding.location


def _begun(document: StudyDocument) -> dict[str, bool]:
    states = document["states"]
    return {
        "primer": bool(states) or "component" in document,
        "states": bool(states),
        "factors": bool(document["factors"]) or NO_FACTOR in document.get("words", {}),
        "ageing": bool(document["ageing"]["rules"]) or len(states) == 1,
        "maintenance": any("action" in state for state in states),
        "parameters": "mission" in document
        or "actions" in document
        or any("process" in factor for factor in document["factors"])
        or any("failure_rate" in state for state in states),
    }
