"""XML as elements that know their line, read within limits and without entities."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from wearwise.errors import InputError
from wearwise.text import check_size, decode, quoted, tidy

MAX_DEPTH = 100
MAX_ELEMENTS = 1_000_000

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def refuse(self, message: str) -> NoReturn:
        raise InputError(f"{self.file}, line {self.line}: {message}")

    def required(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "").strip()
        if not value:
            self.refuse(f"<{self.tag}> needs a “{attribute}”.")
        return value

    def number(self, attribute: str = "value") -> float:
        text = self.required(attribute)
        if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
            self.refuse(f"{quoted(text)} is not a number. Write it like 0.05 or 5e-2.")
        return float(text)

    def whole_number(self, attribute: str) -> int:
        number = self.number(attribute)
        if not number.is_integer():
            self.refuse(f"the “{attribute}” of <{self.tag}> must be a whole number.")
        return int(number)

    def truth(self) -> bool:
        text = self.required("value")
        if text.lower() not in ("true", "false", "1", "0"):
            self.refuse(f"{quoted(text)} is neither true nor false.")
        return text.lower() in ("true", "1")

    def content(self) -> list["Element"]:
        """The child elements, without labels and attributes."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def only_content(self, what: str) -> "Element":
        content = self.content()
        if len(content) != 1:
            self.refuse(f"<{self.tag}> must hold one {what}, and holds {len(content)}.")
        return content[0]

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    def label(self) -> str:
        return " ".join(word for label in self.all("label") for word in label.text.split())

    def extras(self) -> dict[str, "Element"]:
        """The format's free <attribute> elements, by name."""
        groups = self.all("attributes")
        return {item.required("name"): item for group in groups for item in group.children}


def parse_xml(data: bytes, file: str) -> Element:
    try:
        text = _text_of(data)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    if not text.lstrip().startswith("<"):
        raise InputError(f"{file} is {'not an XML file' if text.strip() else 'empty'}.")
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    path = [Element("", {}, file, 1)]
    seen = 0

    def refuse(message: str) -> NoReturn:
        raise InputError(f"{file}, line {parser.CurrentLineNumber}: {message}")

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal seen
        seen += 1
        if len(path) > MAX_DEPTH:
            refuse(f"elements are nested beyond the limit of {MAX_DEPTH} levels.")
        if seen > MAX_ELEMENTS:
            refuse(f"the file is beyond the limit of {MAX_ELEMENTS:,} elements.")
        if seen == 1 and tag.rpartition(":")[2] not in ("opsa-mef", "open-psa"):
            refuse(f"an Open-PSA model starts with <opsa-mef>, and this starts with <{tag}>.")
        element = Element(tag.rpartition(":")[2], attributes, file, parser.CurrentLineNumber)
        path[-1].children.append(element)
        path.append(element)

    def add_text(text: str) -> None:
        if path[-1].tag == "label":
            path[-1].text += text
        elif text.strip():
            path[-1].refuse(f"<{path[-1].tag}> holds the text {quoted(text)}, where none belongs.")

    def check_doctype(name: str, system: str | None, public: str | None, internal: bool) -> None:
        if internal:
            refuse("the DOCTYPE declares entities or defaults, which are not read. Remove it.")

    parser.StartElementHandler = enter
    parser.EndElementHandler = lambda tag: path.pop()
    parser.CharacterDataHandler = add_text
    parser.StartDoctypeDeclHandler = check_doctype
    # The declaration has served, and would be an error after a blank line. Its lines are kept.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{file}, line {error.lineno}: the XML is faulty ({cause}).") from None
    return path[0].children[0]


def _text_of(data: bytes) -> str:
    """By the declared code page, unless the bytes show that the file was saved anew since."""
    check_size(len(data))
    if declared := _DECLARED_ENCODING.match(data):
        with suppress(UnicodeDecodeError):
            return tidy(data.decode())
        with suppress(LookupError, ValueError):
            encoding = codecs.lookup(declared[1].decode()).name
            if not encoding.startswith("utf"):
                return tidy(data.decode("cp1252" if encoding == "iso8859-1" else encoding))
    return decode(data)
