"""YAML as text. Its library is slow to import, so import this only for a YAML file."""

import io
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from wearwise.errors import InputError
from wearwise.study import limits
from wearwise.study.syntax import TOO_DEEP, given_twice, syntax_fault, whole_number

_YAML_NUMBER = re.compile(r"[-+]?(\d[\d_]*+\.?\d*+|\.\d++)([eE][-+]?\d++)?")
_YAML_WORDS: dict[str, Any] = {
    **dict.fromkeys(("", "~", "null"), None),
    **dict.fromkeys((".inf", "+.inf", "-.inf"), float("inf")),
    ".nan": float("nan"),
    "true": True,
    "false": False,
}
# A level may be called No, 1.10 or True, so these fields are text whatever they look like.
_TEXT_FIELDS = {
    *("name", "unit", "currency", "component", "description", "method", "symptoms"),
    *("state", "then", "outcome", "normal", "failure_source", "own_name"),
}
_NAMED_TEXTS = {"if", "words"}
_NAMED_NUMBERS = {"sets", "coefficients", "months", "shares", "effects", "limits"}


def parse_yaml(text: str) -> Any:
    """The plain values in YAML text. Tags are ignored."""
    if len(text) > limits.YAML_BYTES:
        limit = f"{limits.YAML_BYTES / 1e6:g} MB"
        raise InputError(f"A YAML study may have {limit} at most. Save a larger one as JSON.")
    # Text copied from a web page has no-break spaces where YAML needs plain ones.
    text = re.sub(r"(?m)(?:^|(?<=[:,-]))[ \xa0]++", lambda found: " " * len(found[0]), text)
    try:
        return _YamlReader(YAML(typ="safe", pure=True).parse(text)).document()
    except YAMLError as error:
        if mark := getattr(error, "problem_mark", None):
            problem = getattr(error, "problem", None) or "unexpected text"
            problem = "indent with spaces, not tabs" if "'\\t'" in problem else problem
            raise syntax_fault("YAML", mark.line + 1, mark.column + 1, problem) from None
        raise InputError("The file holds a character that YAML does not allow.") from None
    except (AssertionError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError("This is not valid YAML: an escape or a version is unknown.") from None


class _YamlReader:
    """Builds plain values from the parser's events, so that no tag can construct anything."""

    def __init__(self, stream: Iterator[Any]) -> None:
        self.stream = stream
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0

    def document(self) -> Any:
        starts = (event for event in self.stream if isinstance(event, events.DocumentStartEvent))
        documents = (self._value(next(self.stream), (), is_text=False) for _ in starts)
        filled = (document for document in documents if document is not None)
        first = next(filled, None)
        if next(filled, None) is not None:
            raise InputError("The file holds several YAML documents. Keep one study in a file.")
        return first

    def _value(self, event: Any, path: tuple[str, ...], *, is_text: bool) -> Any:
        if len(path) > limits.NESTING:
            raise InputError(TOO_DEEP)
        before = self.values
        self.values += 1
        if isinstance(event, events.AliasEvent):
            return self._alias(event)
        if isinstance(event, events.ScalarEvent):
            value = _scalar(event, is_text=is_text)
        elif isinstance(event, events.SequenceStartEvent):
            value = [self._value(entry, (*path, ""), is_text=False) for entry in self._members()]
        else:
            value = self._mapping(path)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self.stream), events.CollectionEndEvent):
            yield event

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            line = event.start_mark.line + 1
            raise InputError(f"Line {line}: nothing before it is marked &{event.anchor}.")
        value, size = self.anchors[event.anchor]
        self.values += size
        if self.values > limits.YAML_VALUES:
            raise InputError(f"The file’s aliases stand for over {limits.YAML_VALUES:,} values.")
        return value

    def _mapping(self, path: tuple[str, ...]) -> dict[str, Any]:
        holder = path[-1] if path else ""
        mapping: dict[str, Any] = {}
        merged: Any = []
        for event in self._members():
            key, line = self._value(event, (*path, ""), is_text=True), event.start_mark.line + 1
            if key == "<<" and not getattr(event, "style", None):
                merged = self._value(next(self.stream), (*path, holder), is_text=False)
                continue
            if key is None:
                key = getattr(event, "value", "")
            if not isinstance(key, str):
                raise InputError(f"Line {line}: a name belongs before the colon.")
            if key in mapping:
                raise given_twice(key, line)
            is_text = holder in _NAMED_TEXTS or (
                (key in _TEXT_FIELDS or key.endswith("words")) and holder not in _NAMED_NUMBERS
            )
            mapping[key] = self._value(next(self.stream), (*path, key), is_text=is_text)
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise InputError("Only groups of named fields can be merged with “<<”.")
            mapping.update({key: value for key, value in other.items() if key not in mapping})
        return mapping


def _scalar(event: Any, *, is_text: bool) -> Any:
    text: str = event.value
    if event.style:
        return text
    if is_text:
        return None if text in ("", "~", "null") else text
    if _YAML_NUMBER.fullmatch(text):
        digits = text.replace("_", "")
        return whole_number(digits) if digits.lstrip("+-").isdigit() else float(digits)
    return _YAML_WORDS.get(text.lower(), text)


def write_yaml(document: Mapping[str, Any]) -> str:
    """YAML text with the keys in the document's order."""
    yaml = YAML(typ="safe", pure=True)
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.width = 100_000
    stream = io.StringIO()
    yaml.dump(json.loads(json.dumps(document)), stream)  # A copy, or shared lists become aliases.
    return stream.getvalue()
