"""The kinds of answer: how each is typed, read and shown again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from elicitation.studies.storable import check_text
from wearwise.errors import InputError
from wearwise.formatting import exact, working_time
from wearwise.numbers import parse_number, parse_whole
from wearwise.phrases.proposals import parse_duration
from wearwise.readback.wording import length
from wearwise.study.limits import LARGEST, NAME_LENGTH, SMALLEST, TEXT_LENGTH
from wearwise.study.schema import Clock

# What the browser puts between the boxes of an answer that has several.
SEPARATOR = "; "


@dataclass(frozen=True)
class Kind:
    parse: Callable[[str], Any]
    """From text that is not blank to the stored value, or InputError."""
    show: Callable[[Any], str] = str
    """Text that `parse` reads back."""
    widget: str = "text"
    """Names a template in interviews/widgets/."""
    unit: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    explain: Callable[[Any], str] | None = None
    """A remark under the field."""
    tell: Callable[[Any], str] | None = None
    """The value in plain words, where `show` and the unit are not."""
    required: bool = False

    @property
    def choices(self) -> list[tuple[str, Any]]:
        return list(self.options.items())

    def read(self, text: str) -> Any:
        """None takes the answer back."""
        text = check_text(text).replace("\r\n", "\n").strip()
        if len(text) > TEXT_LENGTH:
            raise InputError(f"That is longer than the limit of {TEXT_LENGTH:,} characters.")
        if text and text != SEPARATOR.strip():
            return self.parse(text)
        if self.required:
            raise InputError("This cannot be left empty.")
        return None

    def in_words(self, value: Any) -> str:
        if value is None:
            return "nothing"
        if self.tell:
            return self.tell(value)
        shown = self.show(value)
        return f"“{shown}”" if isinstance(value, str) else f"{shown} {self.unit}".strip()


def plain(value: float) -> str:
    """A number as one would type it: no thousands separator, and no noise from rounding."""
    return f"{value:.12g}" if abs(value) >= 1000 else f"{value:.7g}"


def _line(text: str) -> str:
    if len(text) > NAME_LENGTH:
        raise InputError(f"Keep it within {NAME_LENGTH} characters; this has {len(text)}.")
    return " ".join(text.split())


NAME = Kind(_line, required=True)
LINE = Kind(_line)
SENTENCE = Kind(str)
WORDS = Kind(str, widget="textarea")
FLAG = Kind(
    lambda text: True,
    lambda value: "yes" if value else "",
    widget="checkbox",
    tell=lambda value: "yes" if value else "no",
)


def bounded(
    value: float, minimum: float = -LARGEST, maximum: float = LARGEST, positive: bool = False
) -> float:
    if positive and value < SMALLEST:
        raise InputError("It must be more than 0.")
    if value < minimum:
        raise InputError(f"It must be at least {exact(minimum)}.")
    if value > maximum:
        raise InputError(f"It must be at most {exact(maximum)}.")
    return value


def number(
    unit: str = "", *, minimum: float = -LARGEST, maximum: float = LARGEST, positive: bool = False
) -> Kind:
    def parse(text: str) -> float:
        return bounded(parse_number(text, unit=unit), minimum, maximum, positive)

    return Kind(parse, plain, unit=unit)


def whole(unit: str = "", *, minimum: int = 0, maximum: float = LARGEST) -> Kind:
    return Kind(
        lambda text: int(bounded(parse_whole(text, unit=unit), minimum, maximum)), unit=unit
    )


def percentage() -> Kind:
    """Typed in per cent, stored as a share."""
    typed = number("%", minimum=0, maximum=100)
    return Kind(lambda text: typed.parse(text) / 100, lambda share: plain(share * 100), unit="%")


def numbers(unit: str = "", *, minimum: float = -LARGEST) -> Kind:
    """A list. Commas may be decimal ones, so they part its entries only before a space."""
    one = number(unit, minimum=minimum)

    def parse(text: str) -> list[float]:
        parts = text.split(";") if ";" in text else text.split(", ")
        return [one.parse(part) for part in parts if part.strip()]

    return Kind(parse, lambda values: SEPARATOR.join(map(plain, values)), unit=unit)


def duration(clock: Clock) -> Kind:
    """A length on the study's clock: "3500", "15 years", "a year and a half"."""
    return Kind(
        lambda text: bounded(parse_duration(text, clock), positive=True),
        plain,
        unit=clock.unit,
        explain=lambda time: working_time(time, clock) if time >= clock.day else "",
        tell=lambda time: length(time, clock),
    )


def hours(clock: Clock) -> Kind:
    """An outage, which lasts working hours on either clock."""
    return Kind(
        lambda text: bounded(parse_duration(text, clock, in_hours=True), minimum=0), plain, unit="h"
    )


def span(end: Kind) -> Kind:
    """A range in two boxes, each of the kind `end`."""

    def parse(text: str) -> list[float]:
        parts = [part.strip() for part in text.split(";")]
        if len(parts) != 2 or not all(parts):
            raise InputError("Give both ends: one number in each box.")
        low, high = map(end.parse, parts)
        if low >= high:
            raise InputError("The first number must be less than the second.")
        return [low, high]

    return Kind(
        parse,
        lambda ends: SEPARATOR.join(map(plain, ends)),
        widget="span",
        unit=end.unit,
        tell=lambda ends: f"{plain(ends[0])} to {plain(ends[1])} {end.unit}".strip(),
        required=True,
    )


def choice(labels: Mapping[str, str], *, notes: Mapping[str, str] | None = None) -> Kind:
    """One of the keys of `labels`: from a drop-down list or, given notes, from a row of cards."""

    def parse(text: str) -> str:
        if text not in labels:
            raise InputError("That is no longer one of the choices.")
        return text

    return Kind(
        parse,
        widget="select" if notes is None else "cards",
        options={key: (label, (notes or {}).get(key, "")) for key, label in labels.items()},
        tell=lambda key: f"“{labels.get(key, key)}”",
    )
