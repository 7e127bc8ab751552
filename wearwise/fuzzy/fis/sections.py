"""The syntax of a `.fis` file: sections of `Key=value` lines, and one of rules."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from wearwise.errors import InputError
from wearwise.text import quoted

MAX_LINE_LENGTH = 10_000

_HEADING = re.compile(r"\[\s*(system|rules|exceptions|input|output)\s*(\d{0,9})\s*\]", re.I)
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf)", re.I)
_BEFORE_COMMENT = re.compile(r"""(?:'[^']*'|"[^"]*"|[^%#/]|/(?!/))*""")
_QUOTES = "'\"‘’“”"


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    @contextmanager
    def blamed(self, subject: str = "") -> Iterator[None]:
        """Add this line's place in the file to any error raised in the block."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error), subject) from None

    def error(self, message: str, subject: str = "") -> InputError:
        return InputError(f"Line {self.number}{f', {subject}' if subject else ''}: {message}")


@dataclass
class Section:
    heading: Line
    settings: dict[str, Line] = field(default_factory=dict)
    """Each value, by its key in lower case."""
    rules: list[Line] = field(default_factory=list)

    def require(self, key: str) -> Line:
        if key.lower() not in self.settings:
            raise self.heading.error(f"The section {self.heading.text} has no {key}.")
        return self.settings[key.lower()]

    def text(self, key: str) -> str:
        line = self.settings.get(key.lower())
        return unquote(line.text) if line else ""


def split_sections(text: str) -> dict[str, Section]:
    """The sections by their names in lower case, such as "input2"."""
    sections: dict[str, Section] = {}
    name = ""
    for number, raw in enumerate(text.split("\n"), 1):
        if name and len(raw) > MAX_LINE_LENGTH:
            raise Line(number, "").error(f"A line may have {MAX_LINE_LENGTH:,} characters at most.")
        line = Line(number, _without_comment(raw[:MAX_LINE_LENGTH].strip()))
        if heading := _HEADING.fullmatch(line.text):
            name = heading[1].lower() + heading[2].lstrip("0")
            if name in sections:
                raise line.error(f"There is a second section {line.text}.")
            sections[name] = Section(line)
        elif not line.text or not name:
            continue
        elif name in ("rules", "exceptions"):
            sections[name].rules.append(line)
        else:
            key, equals, value = line.text.partition("=")
            if not equals:
                raise line.error(f"Expected Key=value or a section, not {quoted(line.text)}.")
            folded = "".join(key.lower().split())
            if folded in sections[name].settings:
                raise line.error(f"{quoted(key)} is given a second time.")
            sections[name].settings[folded] = Line(number, value.strip().removesuffix(";"))
    return sections


def _without_comment(text: str) -> str:
    code = _BEFORE_COMMENT.match(text)
    return code[0].strip() if code and not text.startswith(";") else ""


def unquote(text: str) -> str:
    text = text.strip()
    if len(text) > 1 and text[0] in _QUOTES and text[-1] in _QUOTES:
        text = text[1:-1].replace("''", "'")
    return text.strip()


def numbers_in(text: str) -> list[float]:
    """The numbers of a vector such as `[0 2.5 5]` or `[0, 2.5, 5]`."""
    inner = text.strip().removeprefix("[").removesuffix("]").replace("−", "-").strip()
    if re.search(r"\d,\d", inner) and re.search(r"\d\s+[-+\d]", inner):
        raise InputError(f"In {quoted(text)}, write numbers with a decimal point and no commas.")
    words = inner.replace(",", " ").replace(";", " ").split()
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise InputError(f"{quoted(word)} is not a number.")
    return [float(word) for word in words]
