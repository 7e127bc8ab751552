"""What a draft must satisfy: answers may be missing or at odds, but each has the right form."""

from collections.abc import Mapping
from typing import Any

from wearwise.errors import InputError
from wearwise.study import InvalidStudy
from wearwise.study.findings import FindingLog, Location, place_of
from wearwise.study.forms import StudyDocument
from wearwise.study.structure import draft_of
from wearwise.text import UNSTORABLE


def check_text(text: str) -> str:
    if UNSTORABLE.search(text):
        raise InputError("The text holds a control character that cannot be stored. Retype it.")
    return text


def storable(document: object) -> StudyDocument:
    """A copy of the answers that the document gives, or InputError if rows cannot hold them."""
    log = FindingLog()
    draft = draft_of(document, log)
    faults = [f for f in log.findings(draft) if not f.location or _is_given(document, f.location)]
    if faults:
        raise InvalidStudy(faults)

    def copy(given: Any, read: Any, at: Location) -> Any:
        if read is None and given is not None:
            raise InputError(f"{place_of(at, draft)}: this is incomplete.")
        if isinstance(given, Mapping):
            keys = (key for key in given if given[key] is not None or key == "outcome")
            return {str(key): copy(given[key], read[str(key)], (*at, key)) for key in keys}
        if isinstance(given, list | tuple):
            return [copy(one, read[index], (*at, index)) for index, one in enumerate(given)]
        return int(read) if isinstance(read, float) and read.is_integer() else read

    answers: StudyDocument = copy(document, draft, ())
    if not answers.get("name", "").strip():
        raise InputError("The study needs a name.")
    return answers


def _is_given(document: Any, location: Location) -> bool:
    for step in location:
        if isinstance(document, Mapping) and isinstance(step, str):
            document = {str(key): value for key, value in document.items()}.get(step)
        elif isinstance(document, list | tuple) and isinstance(step, int):
            document = document[step]
        else:
            return False
    return document is not None
