"""Study files, in JSON or YAML."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from wearwise.errors import InputError
from wearwise.records import Record
from wearwise.study import limits
from wearwise.study.checks.validation import parse_study
from wearwise.study.digests import digest_of, is_later_field
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Actions, Study
from wearwise.study.syntax import parse_json, parse_yaml, write_json, write_yaml
from wearwise.text import check_size, decode_with_guess, is_doubtful, read_bytes
from wearwise.wholefiles import write_whole

_YAML_SUFFIXES = (".yaml", ".yml")
_CALENDAR = ("hours_per_day", "days_per_month", "months_per_year")
_ALWAYS_WRITTEN = {"format", "kind", "action", "if", "schedule", "clock", *_CALENDAR}
# These say how an answer came about. Results depend on the answer alone.
_DESCRIPTIVE = {"words", "symptoms", "failure_source", "derived", "normal", "effects", "limits"}
_OF_THE_STUDY_ONLY = {"name", "component", "description", "indicators"}


def load_study(path: str | Path) -> Study:
    """The study in a JSON or YAML file. Raises `InputError` with all that is wrong with it."""
    return parse_study(load_document(path))


def load_document(path: str | Path) -> Any:
    return read_document(read_bytes(path, limit=limits.FILE_BYTES), Path(path).name)


def read_document(content: bytes, filename: str = "") -> Any:
    """A file's content as plain values, not yet checked."""
    check_size(len(content), limits.FILE_BYTES)
    text, guess = decode_with_guess(content)
    if is_doubtful(text, guess):
        raise InputError("The file’s encoding cannot be told for certain. Save it as UTF-8.")
    if not text.strip():
        raise InputError("The file is empty.")
    if not text.lstrip().startswith(("{", "[", "//", "/*")):
        return parse_yaml(text)
    try:
        return parse_json(text)
    except InputError:
        if filename.lower().endswith(_YAML_SUFFIXES):
            return parse_yaml(text)
        raise


def save_study(study: Study, path: str | Path) -> None:
    """Write YAML if the name ends in .yaml or .yml, and otherwise JSON."""
    as_yaml = Path(path).suffix.lower() in _YAML_SUFFIXES
    text = format_document(to_document(study), "yaml" if as_yaml else "json")
    write_whole(Path(path), text.encode())


def format_document(document: Mapping[str, Any], syntax: Literal["json", "yaml"] = "json") -> str:
    return write_yaml(document) if syntax == "yaml" else write_json(document)


def to_document(study: Study) -> StudyDocument:
    """The study as plain values, without the optional fields that are at their defaults."""
    return _document(study, with_words=True)


def fingerprint(study: Study) -> str:
    """A digest of all that bears on a run's results and their labels, but not of mere words."""
    document = _document(study, with_words=False)
    for key in _OF_THE_STUDY_ONLY:
        document.pop(key, None)
    return digest_of({"ageing": {}, "repair": {}} | document)


def _document(study: Study, with_words: bool) -> StudyDocument:
    document: StudyDocument = _tidy(study, with_words)
    # An outage that costs nothing must be written out all the same once an action uses it.
    document["actions"] = {
        cause: _tidy(outage, with_words)
        for cause, outage in study.actions
        if not is_later_field(Actions, cause)
    } | document["actions"]
    if study.ageing.sets:
        document["ageing"] = {"range": _tidy(study.ageing.range, with_words), **document["ageing"]}
    return document


def _tidy(value: Any, with_words: bool) -> Any:
    if isinstance(value, str):
        return value
    if isinstance(value, Record):
        return {
            key: _tidy(entry, with_words)
            for name, field in type(value).model_fields.items()
            for key, entry in [(field.alias or name, getattr(value, name))]
            if with_words or not (name in _DESCRIPTIVE or name.endswith("_words"))
            if entry != field.get_default(call_default_factory=True)
            or (key in _ALWAYS_WRITTEN and not is_later_field(type(value), name))
        }
    if isinstance(value, dict):
        return {key: _tidy(entry, with_words) for key, entry in value.items()}
    if isinstance(value, tuple):
        return [_tidy(entry, with_words) for entry in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
