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
from wearwise.text import quoted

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
    """Errors first."""
    gaps = [
        Gap(_step_at(each.url), each.key, each.title, f"{quoted(each.text)} could not be read.")
        for each in unread_answers(rows.study).values()
    ]
    gaps += [
        Gap(
            _STEP_OF.get(each.interview, "times"),
            anchor_of(each.location),
            each.place,
            each.message,
            each.severity == "error",
        )
        for each in findings_of(rows.document())
        if is_own(each.location)
    ]
    return sorted(gaps, key=lambda gap: not gap.is_error)


def _step_at(url: str) -> str:
    return PurePosixPath(urlsplit(url).path).name


def is_complete(rows: StudyRows) -> bool:
    return not any(gap.is_error for gap in gaps_of(rows))
