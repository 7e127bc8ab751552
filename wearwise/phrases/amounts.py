"""The meaning of numbers, typed or spoken, and of a number with its unit."""

import math
from dataclasses import dataclass, replace

from wearwise.phrases.grammar import Question, meaning
from wearwise.phrases.units import Unit, length_of, wall_length_of

# "A year and six months" is one length, but "a year and six minutes" is a misreading of "1y 6m".
_WIDEST_STEP = 400


@dataclass(frozen=True)
class Term:
    """A number, with its unit if one was said."""

    value: float
    unit: Unit | None = None
    scale: float = 1
    """The "thousand" of "three thousand", which "two to three thousand" lends to the two."""
    grain: float = 0
    """The size of the smallest unit in a sum such as "a year and six months"."""
    is_whole: bool = False
    """It is made of number words and scales only, so "and fifty" may continue it."""
    is_priced: bool = False
    """A currency sign stands before it."""

    @property
    def size(self) -> float:
        """In the unit that was asked for."""
        return self.value * self.unit.size + self.unit.offset if self.unit else self.value


@dataclass(frozen=True)
class Fraction:
    value: float


@meaning
def nothing(question: Question, *parts: object) -> list[object]:
    return []


@meaning
def digits(question: Question, value: float) -> Term:
    return Term(value)


@meaning
def couple(question: Question) -> Term:
    return Term(2)


@meaning
def spelt(question: Question, first: str, second: str | None = None) -> Term | None:
    if second is None:
        return Term(int(first), is_whole=True)
    is_compound = int(first) >= 20 and 0 < int(second) < 10
    return Term(int(first) + int(second), is_whole=True) if is_compound else None


@meaning
def decimals(question: Question, *parts: Term | str) -> Term | None:
    whole = sum(part.value for part in parts if isinstance(part, Term))
    places = [part for part in parts if isinstance(part, str)]
    return Term(whole + float(f"0.{''.join(places)}")) if max(map(len, places)) == 1 else None


@meaning
def fraction(question: Question, *parts: Term | str) -> Fraction | None:
    *counted, part = parts
    count = counted[0].value if counted and isinstance(counted[0], Term) else 1
    whole = int(str(part))
    return Fraction(count / whole) if count in range(1, whole) else None


@meaning
def bare_fraction(question: Question, part: str) -> Fraction | None:
    """People say "half hour" and "quarter million", but "third month" is no fraction."""
    return fraction(question, part) if part in ("2", "4") else None


@meaning
def typed_fraction(question: Question, part: float, whole: float) -> Fraction | None:
    if whole not in (2, 3, 4, 5, 6, 8, 10, 16) or part not in range(1, int(whole)):
        return None
    return Fraction(part / whole)


@meaning
def mixed(question: Question, whole: Term, part: Fraction) -> Term | None:
    return Term(whole.value + part.value) if float(whole.value).is_integer() else None


@meaning
def hundreds(question: Question, *parts: Term | str) -> Term | None:
    """The "two hundred" of "two hundred thousand"."""
    return scaled(question, *parts) if parts[-1] == "100" else None


@meaning
def scaled(question: Question, *parts: Term | Fraction | str) -> Term | None:
    *counted, name = parts
    scale, count = int(str(name)), counted[0] if counted else Term(1)
    if isinstance(count, str) or (isinstance(count, Term) and count.scale >= scale):
        return None
    return Term(count.value * scale, scale=scale, is_whole=True)


@meaning
def continued(question: Question, first: Term, rest: Term) -> Term | None:
    """ "Two hundred and fifty", or "two hundred and fifty thousand"."""
    if not (first.is_whole and rest.is_whole and first.scale >= 100 and rest.value):
        return None
    if rest.value < first.scale and rest.scale < 1000:
        return Term(first.value + rest.value, scale=rest.scale, is_whole=True)
    if first.scale == 100 and rest.scale >= 1000 and rest.value < 100 * rest.scale:
        return replace(rest, value=first.value * rest.scale + rest.value)
    return None


@meaning
def and_part_of_scale(question: Question, whole: Term, part: Fraction) -> Term | None:
    """ "A million and a half"."""
    return (
        replace(whole, value=whole.value + part.value * whole.scale)
        if whole.scale >= 1000
        else None
    )


@meaning
def unit(question: Question, said: Unit) -> Unit:
    return said


@meaning
def working_unit(question: Question, said: Unit) -> Unit | None:
    return said._replace(is_settled=True) if question.kind != "number" else None


@meaning
def calendar_unit(question: Question, said: Unit) -> Unit | None:
    if question.kind == "number" or said.name not in ("day", "week", "month", "year"):
        return None
    size = wall_length_of(said.name, question.clock) or said.size
    return Unit(f"calendar {said.name}", size, is_settled=True)


@meaning
def term(question: Question, number: Term, said: Unit | None = None) -> Term:
    return Term(number.value, said, number.scale)


@meaning
def negative(question: Question, said: Term) -> Term | None:
    return (
        replace(said, value=-said.value) if question.kind == "number" and said.value >= 0 else None
    )


@meaning
def priced(question: Question, currency: Unit, number: Term, again: Unit | None = None) -> Term:
    return Term(number.value, currency, number.scale, is_priced=True)


@meaning
def one_unit(question: Question, said: Unit) -> Term:
    return Term(1, said)


@meaning
def all_day(question: Question, said: Unit) -> Term | None:
    return Term(1, said) if said.name in ("shift", "day", "week") else None


@meaning
def scale_of_units(question: Question, scale: str, said: Unit) -> Term:
    return Term(int(scale), said)


@meaning
def part_of_unit(question: Question, part: Fraction, said: Unit) -> Term:
    return Term(part.value, said)


@meaning
def and_a_part(question: Question, whole: Term, part: Fraction) -> Term | None:
    if whole.grain or whole.scale > 1 or not float(whole.value).is_integer():
        return None
    return replace(whole, value=whole.value + part.value)


@meaning
def sum_(question: Question, large: Term, small: Term) -> Term | None:
    if question.kind == "number" or not (large.unit and small.unit) or small.grain:
        return None
    step = large.grain or large.unit.size
    counts = "operation" in (large.unit.name, small.unit.name)
    is_remainder = 0 < small.size < step <= _WIDEST_STEP * small.unit.size
    if counts or not is_remainder or small.unit.size >= step or large.value <= 0:
        return None
    return Term(large.value + small.size / large.unit.size, large.unit, grain=small.unit.size)


@meaning
def and_minutes(question: Question, hours: Term, minutes: Term) -> Term | None:
    """ "1 hr 45"."""
    is_hours = hours.unit and hours.unit.name == "hour" and hours.value in range(1, 24)
    rest = in_periods(question, minutes.value, "minute")
    return (
        sum_(question, hours, rest)
        if is_hours and rest and rest.value in range(10, 60, 5)
        else None
    )


@meaning
def shift_of(question: Question, length: Term, noun: Unit) -> Term | None:
    """ "An 8 hour shift"."""
    is_shift = noun.name == "shift" and length.unit and length.unit.name == "hour"
    return length if is_shift and 6 <= length.value <= 12 else None


@meaning
def so_many_shifts(question: Question, count: Term, length: Term, noun: Unit) -> Term | None:
    """ "Two 12-hour shifts", or "three 8-hour days"."""
    one = shift_of(question, length, noun._replace(name=noun.name.replace("day", "shift")))
    return one and replace(one, value=count.value * one.value)


@meaning
def restated(question: Question, first: Term, second: Term) -> Term | None:
    """ "One week (5 working days)"."""
    return first if first.unit != second.unit and math.isclose(first.size, second.size) else None


@meaning
def hours_minutes(question: Question, text: str) -> Term | None:
    if question.kind != "duration" and "h" not in text:
        return None
    hours, minutes = map(int, text.replace("h", ":").split(":"))
    return in_periods(question, hours + minutes / 60, "hour")


def in_periods(question: Question, count: float, period: str) -> Term | None:
    size = length_of(period, question.clock)
    return Term(count, Unit(period, size)) if size and question.kind != "number" else None
