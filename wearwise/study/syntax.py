"""JSON and YAML as text: read with the line of any fault and within limits, and written tidily."""

import json
import re
from collections.abc import Mapping
from typing import Any

from wearwise.errors import InputError
from wearwise.study import limits
from wearwise.text import quoted

_WIDTH = 100
_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
# Comments and trailing commas are not JSON, but people who edit by hand leave them.
_NOT_JSON = (r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)", r",(?=\s*+[\]}])")
_JSON_TOKEN = re.compile(rf"({_STRING})\s*+:|{_STRING}|[{{}}]")
TOO_DEEP = f"The file is nested more than {limits.NESTING} levels deep, which no study needs."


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
        raise syntax_fault("JSON", error.lineno, error.colno, problem) from None
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except _DuplicateKey:
        raise _first_duplicate(text) from None


def _blanked(found: re.Match[str]) -> str:
    """A string stays. Anything else turns to spaces, so that lines and columns keep their count."""
    return found[1] or re.sub(".", " ", found[0])


def _loads(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_unique, parse_int=whole_number, strict=False)


def whole_number(digits: str) -> float:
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
                return given_twice(key, text.count("\n", 0, token.start()) + 1)
            open_objects[-1].add(key)
    return InputError("A name is given twice in the same group.")


def given_twice(key: str, line: int) -> InputError:
    return InputError(f"Line {line}: {quoted(key)} is given twice in the same group.")


def syntax_fault(syntax: str, line: int, column: int, problem: str) -> InputError:
    problem = problem[0].lower() + problem[1:]
    return InputError(f"Line {line}, column {column}: this is not valid {syntax} ({problem}).")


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


def parse_yaml(text: str) -> Any:
    """The plain values in YAML text. Tags are ignored."""
    from wearwise.study import yaml_syntax

    return yaml_syntax.parse_yaml(text)


def write_yaml(document: Mapping[str, Any]) -> str:
    """YAML text with the keys in the document's order."""
    from wearwise.study import yaml_syntax

    return yaml_syntax.write_yaml(document)
