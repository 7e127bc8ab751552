"""The steps of an answer sheet, made of the interviews' own fields, and what each still lacks."""

from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from elicitation.interviews.failure_rates import failure_line
from elicitation.interviews.rules import ageing
from elicitation.interviews.rules.maintenance import repaired_states
from elicitation.interviews.rules.repair_outcomes import repair_card
from elicitation.interviews.sheet import Sheet
from elicitation.studies.hearing import unread_answers
from elicitation.studies.places import anchor_of
from elicitation.studies.progress import findings_of
from elicitation.studies.rows import StudyRows
from wearwise.experts.sheets import is_own
from wearwise.experts.topics import TITLES
from wearwise.study import Finding
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.forms import StudyDocument
from wearwise.text import quoted

_UNANSWERED = "This has no answer yet."
_STEP_OF = {"ageing": "times", "maintenance": "repairs", "parameters": "failures"}


class Gap(NamedTuple):
    """Something that is missing or wrong on a sheet, or that looks like a slip."""

    step: str
    anchor: str
    place: str
    message: str
    is_error: bool = True


def _times(sheet: Sheet) -> dict[str, Any]:
    """Interview 3, without what all the experts share: the normal levels and the operators."""
    context = ageing.build(sheet)
    short = context["short"] or {"normals": []}
    shared = [*short["normals"], *context["operators"], context["blend"], context["times"]["range"]]
    for field in shared:
        del sheet.controls[field.key]
    short |= {"normals": [], "is_variation_known": True}
    return context | {"blend": None}


def _repairs(sheet: Sheet) -> dict[str, Any]:
    return {"repairs": [repair_card(sheet, state) for state in repaired_states(sheet.rows)]}


def _failures(sheet: Sheet) -> dict[str, Any]:
    return {"failures": [failure_line(sheet, state) for state in sheet.rows.states]}


BUILDS: dict[str, Callable[[Sheet], dict[str, Any]]] = {
    "times": _times,
    "repairs": _repairs,
    "failures": _failures,
}


def answer_steps(rows: StudyRows) -> list[str]:
    """The keys of `BUILDS` that have something to ask."""
    wanted = {"times": rows.states[1:], "repairs": repaired_states(rows), "failures": True}
    return [step for step in BUILDS if wanted[step]]


def gaps_of(rows: StudyRows) -> list[Gap]:
    """Errors first, in the order of the steps."""
    gaps = [
        Gap(_step_at(each.url), each.key, each.title, f"{quoted(each.text)} could not be read.")
        for each in unread_answers(rows.study).values()
    ]
    document, order = rows.document(), {step: place for place, step in enumerate(BUILDS)}
    gaps += [_gap(each, document) for each in findings_of(document) if is_own(each.location)]
    if rows.states[1:] and not has_spreads(document):
        message = "This has no answer, so a usual spread is assumed."
        gaps.append(Gap("times", "spreads", "How like units differ", message, is_error=False))
    return sorted(dict.fromkeys(gaps), key=lambda gap: (not gap.is_error, order.get(gap.step, 0)))


def has_spreads(document: StudyDocument) -> bool:
    """Whether any spread was answered. The other states then follow it."""
    states = document["states"]
    return any(
        s.get("spread_words") or s.get("spread", USUAL_SPREAD) != USUAL_SPREAD for s in states
    )


def _gap(finding: Finding, document: StudyDocument) -> Gap:
    """A finding under the name of its question, since an expert knows nothing of study files."""
    place, message, location = finding.place, finding.message, finding.location
    match location:
        case ("states", int(index), str(key)) if key.startswith("failure"):
            state = document["states"][index]
            place = TITLES["rate"].format(state["name"])
            message = message if "failure_rate" in state else _UNANSWERED
        case (str(base), "rules") if finding.state is not None:
            place = TITLES["time" if base == "ageing" else "repair"].format(finding.state)
            is_begun = any(rule["state"] == finding.state for rule in document[base]["rules"])
            message = message.replace("No rule of", "No answer for") if is_begun else _UNANSWERED
            location = (*location, "state", finding.state)
    step = _STEP_OF.get(finding.interview, "times")
    return Gap(step, anchor_of(location), place, message, finding.severity == "error")


def _step_at(url: str) -> str:
    return PurePosixPath(urlsplit(url).path).name


def is_complete(rows: StudyRows) -> bool:
    return not any(gap.is_error for gap in gaps_of(rows))
