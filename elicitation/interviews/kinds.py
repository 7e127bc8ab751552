"""The kinds of answer: how each is typed, read and shown again."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from elicitation.interviews.lengths import Said, said
from elicitation.studies.storable import check_text
from wearwise.errors import InputError
from wearwise.formatting import exact, quantity, working_time
from wearwise.numbers import parse_number, parse_whole
from wearwise.phrases import Reading, Unclear, read
from wearwise.phrases.proposals import in_working_hours, one_value
from wearwise.phrases.reader import understood
from wearwise.phrases.units import ANY_CURRENCY, currency_of
from wearwise.readback.wording import length, outage_length
from wearwise.study.limits import LARGEST, NAME_LENGTH, SMALLEST, TEXT_LENGTH
from wearwise.study.schema import Clock
from wearwise.text import quoted

# What the browser puts between the boxes of an answer that has several.
SEPARATOR = "; "
_ROUND_THE_CLOCK = Clock(hours_per_day=24, days_per_month=30, months_per_year=12)


class RefusedInput(InputError):
    """A refusal that concerns one of an action's inputs, which `name` names."""

    def __init__(self, message: str, name: str) -> None:
        super().__init__(message)
        self.name = name


@contextmanager
def about_input(name: str) -> Iterator[None]:
    """Show a refusal raised in this block, and any readings that it offers, at this input."""
    try:
        yield
    except InputError as error:
        raise RefusedInput(str(error), name) from error


@dataclass(frozen=True)
class Kind:
    """One kind of answer, such as a length of time or a choice."""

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
    on_calendar: bool = False
    """It cannot be read until the study says how the equipment runs."""
    keeps_words: bool = False
    """The words that it was given in are stored beside it, to be read again on a new calendar."""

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
TIME = Kind(_line, widget="time", on_calendar=True)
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
        return bounded(one_value(read_amount(text, unit), text, unit), minimum, maximum, positive)

    return Kind(parse, plain, unit=unit)


def read_amount(text: str, unit: str, clock: Clock | None = None) -> Reading:
    """A number or a range in `unit`. Without a clock, nothing that depends on one is converted."""
    if not currency_of(unit):
        with suppress(InputError):
            value = parse_number(text, unit=unit)
            return Reading(value, value)
    reading = read("number", text, clock, unit)
    if clock is None and reading.middle != read("number", text, _ROUND_THE_CLOCK, unit).middle:
        raise Unclear(f"{quoted(text)} depends on the hours worked. Give it in {unit}.")
    return reading


def money(currency: str, *, takes_range: bool = False, per_hour_of: Clock | None = None) -> Kind:
    """An amount as people write it. Given a clock it is a price an hour, but may be said a day."""
    unit = (currency or ANY_CURRENCY) + ("/h" if per_hour_of else "")

    def parse(text: str) -> float:
        reading = read("number", text, per_hour_of and in_working_hours(per_hour_of), unit)
        value = reading.middle if takes_range else one_value(reading, text, currency)
        bounded(reading.low or 0, minimum=0)
        answer = said(bounded(value, minimum=0), reading)
        answer.currency = "" if currency else reading.currency
        if per_hour_of and _depends_on_the_calendar(text, unit):
            answer.words = " ".join(text.split())
        return answer

    if per_hour_of is None:
        return Kind(parse, plain, unit=currency)
    return Kind(
        parse,
        plain,
        unit=currency,
        tell=lambda price: f"{quantity(price, currency, 6)} an hour",
        keeps_words=True,
    )


def _depends_on_the_calendar(text: str, unit: str) -> bool:
    """Whether a price is for a day, say, and not for an hour."""
    prices = [
        [reading.middle for reading in understood("number", text, clock, unit)]
        for clock in (Clock(), _ROUND_THE_CLOCK)
    ]
    return prices[0] != prices[1]


def whole(unit: str = "", *, minimum: int = 0, maximum: float = LARGEST) -> Kind:
    def parse(text: str) -> int:
        try:
            value: float = parse_whole(text, unit=unit)
        except InputError:
            value = one_value(read("number", text, unit=unit), text, unit)
        if value != int(value):
            raise InputError(f"{quoted(text)} is not a whole number.")
        return int(bounded(value, minimum, maximum))

    return Kind(parse, unit=unit)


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
    """A length on the study's clock: "3500", "15 years", "quarterly"."""
    return replace(
        _length(clock, takes_range=False, positive=True),
        explain=lambda time: working_time(time, clock) if time >= clock.day else "",
        tell=lambda time: length(time, clock),
    )


def hours(clock: Clock, *, takes_range: bool = False) -> Kind:
    """An outage, which lasts working hours on either clock."""
    kind = _length(in_working_hours(clock), takes_range, positive=False)
    return replace(kind, tell=outage_length)


def _length(clock: Clock, takes_range: bool, positive: bool) -> Kind:
    def parse(text: str) -> Said:
        reading = read("duration", text, clock)
        value = reading.middle if takes_range else one_value(reading, text, clock.unit)
        words = " ".join(text.split()) if reading.grain else ""
        return said(bounded(value, minimum=0, positive=positive), reading, words)

    return Kind(parse, plain, unit=clock.unit, on_calendar=True, keeps_words=True)


def span(end: Kind) -> Kind:
    """A range in two boxes, each of the kind `end`. Either box may hold the whole range."""

    def parse(text: str) -> list[float]:
        parts = [part.strip() for part in text.split(";")]
        if len(given := [part for part in parts if part]) == 1:
            with suppress(InputError):
                reading = read_amount(given[0], end.unit)
                if reading.is_range:
                    parts = [f"{value:.14e}" for value in (reading.low, reading.high)]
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
