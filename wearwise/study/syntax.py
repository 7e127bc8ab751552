"""JSON and YAML as text: read with the line of any fault and within limits, and written tidily."""

import io
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from wearwise.errors import InputError
from wearwise.study import limits
from wearwise.text import quoted

_WIDTH = 100
_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
# Comments and trailing commas are not JSON, but people who edit by hand leave them.
_NOT_JSON = (r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)", r",(?=\s*+[\]}])")
_JSON_TOKEN = re.compile(rf"({_STRING})\s*+:|{_STRING}|[{{}}]")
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
    *("state", "then", "outcome", "normal", "failure_source"),
}
_NAMED_TEXTS = {"if", "words"}
_NAMED_NUMBERS = {"sets", "coefficients", "months", "shares", "effects"}
_TOO_DEEP = f"The file is nested more than {limits.NESTING} levels deep, which no study needs."


class _DuplicateKey(Exception):
    pass


def parse_json(text: str) -> Any:
    """The plain values in JSON text, which may have comments and trailing commas."""
    try:
        try:
            return _loads(text)
        except json.JSONDecodeError:
            for extra in _NOT_JSON:
                text = re.sub(f"({_STRING})|{extra}", _blanked, text)
            return _loads(text)
    except json.JSONDecodeError as error:
        problem = error.msg.removesuffix(" at").removesuffix(" starting")
        raise _fault("JSON", error.lineno, error.colno, problem) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except _DuplicateKey:
        raise _first_duplicate(text) from None


def _blanked(found: re.Match[str]) -> str:
    """A string stays. Anything else turns to spaces, so that lines and columns keep their count."""
    return found[1] or re.sub(".", " ", found[0])


def _loads(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_unique, parse_int=_whole, strict=False)


def _whole(digits: str) -> float:
    return int(digits) if len(digits) < 18 else float(digits)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise _DuplicateKey
    return mapping


def _first_duplicate(text: str) -> InputError:
    open_objects: list[set[str]] = [set()]
    for token in _JSON_TOKEN.finditer(text):
        if token[0] == "{":
            open_objects.append(set())
        elif token[0] == "}" and len(open_objects) > 1:
            open_objects.pop()
        elif token[1]:
            key = json.loads(token[1], strict=False)
            if key in open_objects[-1]:
                return _twice(key, text.count("\n", 0, token.start()) + 1)
            open_objects[-1].add(key)
    return InputError("A name is given twice in the same group.")


def _twice(key: str, line: int) -> InputError:
    return InputError(f"Line {line}: {quoted(key)} is given twice in the same group.")


def _fault(syntax: str, line: int, column: int, problem: str) -> InputError:
    problem = problem[0].lower() + problem[1:]
    return InputError(f"Line {line}, column {column}: this is not valid {syntax} ({problem}).")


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
            raise _fault("YAML", mark.line + 1, mark.column + 1, problem) from None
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
            raise InputError(_TOO_DEEP)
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
                raise _twice(key, line)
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
        return _whole(digits) if digits.lstrip("+-").isdigit() else float(digits)
    return _YAML_WORDS.get(text.lower(), text)


def write_json(document: Mapping[str, Any]) -> str:
    """JSON text that is indented, but has each short list or rule on one line."""

    def write(value: Any, indent: str) -> str:
        flat = json.dumps(value, ensure_ascii=False)
        if not isinstance(value, dict | list) or (indent and len(indent + flat) <= _WIDTH):
            return flat
        inner = indent + "  "
        if isinstance(value, list):
            lines, brackets = [write(entry, inner) for entry in value], "[]"
        else:
            lines = [f"{write(key, inner)}: {write(entry, inner)}" for key, entry in value.items()]
            brackets = "{}"
        return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"

    return write(dict(document), "") + "\n"


def write_yaml(document: Mapping[str, Any]) -> str:
    """YAML text with the keys in the document's order."""
    yaml = YAML(typ="safe", pure=True)
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.width = 100_000
    stream = io.StringIO()
    yaml.dump(json.loads(json.dumps(document)), stream)  # A copy, or shared lists become aliases.
    return stream.getvalue()
