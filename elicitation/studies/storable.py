"""What a draft must satisfy: answers may be missing or at odds, but each has the right form."""

import json
import re

from pydantic import ValidationError

from elicitation.studies.drafts import Document
from wearwise.errors import InputError
from wearwise.study.schema import Study

# PostgreSQL stores no NUL, and UTF-8 no half of a surrogate pair.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def check_text(text: str) -> str:
    if UNSTORABLE.search(text):
        raise InputError("The text holds a control character that cannot be stored. Retype it.")
    return text


def storable(document: Document) -> Document:
    """A copy of the document in plain JSON values, or InputError if rows cannot hold it."""
    try:
        complete = Study.model_validate(document)
    except ValidationError:
        text = json.dumps(document)
        _check_draft(text)
    else:
        text = json.dumps(complete.model_dump(mode="json", exclude_unset=True))
    copy: Document = json.loads(text)
    _check_texts(copy)
    if "name" not in copy:
        raise InputError("The study has no name.")
    return copy


def _check_draft(text: str) -> None:
    try:
        Study.model_validate_json(text, strict=True)
    except ValidationError as error:
        for problem in error.errors():
            if problem["type"] != "missing" or isinstance(problem["loc"][-1], int):
                place = " › ".join(map(str, problem["loc"]))
                raise InputError(f"{place}: {problem['msg']}.") from None


def _check_texts(value: object) -> None:
    if isinstance(value, str):
        check_text(value)
    elif isinstance(value, dict | list):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            _check_texts(item)
