"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from wearwise.errors import InputError
from wearwise.text import quoted

DecimalMark = Literal[".", ","]

_LONGEST = 100
_CURRENCIES = {"eur": "€", "usd": "$", "gbp": "£", "jpy": "¥", "inr": "₹", "brl": "r$"}
# Units as people say them, in the singular.
_SPOKEN = {"hr": "h", "hour": "h", "amp": "a", "ampere": "a", "kiloamp": "ka", "volt": "v"}
_SPOKEN |= {"percent": "%", "degree": "°", "deg": "°", "celsius": "°c", "degreescelsius": "°c"}
_PLAIN_SIGNS = str.maketrans("−–—‐‑’", "-----'", "\u200b\u200e\u200f\ufeff")
_RAISED = re.compile("(?<=10)(?=[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹])")
_PARTS = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^\d.,+-]*?) ?(?P<inner_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)"
    r"(?:(?:[eE]| ?[x×*·] ?10\^)(?P<exponent>[-+]?\d+))? ?(?P<after>(?![\d.,+^-]).*)",
    re.ASCII,
)
# Threes, or India's twos before the last three.
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def parse_number(
    text: str, *, unit: str | Iterable[str] = (), decimal: DecimalMark | None = None
) -> float:
    """Read one finite number, with or without the expected unit or currency.

    Unless `decimal` names the decimal mark, "1,500" and "1.500" are refused, since each means
    1500 to some and 1.5 to others. Two such forms are safe: "40,000" is forty thousand, and
    "1.125", which does not end in a zero, is a decimal, as Wearwise itself writes them.
    """
    number = WrittenNumber(text)
    number.expect(unit)
    if decimal is None and number.ambiguous:
        if number.digits.endswith(",000") or ("." in number.digits and number.digits[-1] != "0"):
            return number.value(".")
        raise InputError(number.ambiguity())
    return number.value(decimal or number.decimal or ".")


def parse_whole(text: str, *, unit: str | Iterable[str] = ()) -> int:
    """Read a whole number. Here "5,000" and "5.000" can only mean five thousand."""
    number = WrittenNumber(text)
    number.expect(unit)
    value = number.value(number.decimal or ("," if "." in number.digits else "."))
    if not value.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number.")
    return int(value)


class WrittenNumber:
    """A number taken apart, before it is known which mark is the decimal one."""

    def __init__(self, text: str) -> None:
        self.text = text
        plain = unicodedata.normalize("NFKC", _RAISED.sub("^", text)).translate(_PLAIN_SIGNS)
        plain = " ".join(plain.split())
        if not plain:
            raise InputError("Enter a number.")
        parts = _PARTS.fullmatch(plain) if len(plain) <= _LONGEST else None
        if parts is None or (parts["sign"] and parts["inner_sign"]):
            raise self._not_a_number()
        self.sign = parts["sign"] or parts["inner_sign"]
        self.digits = parts["digits"]
        self.exponent = parts["exponent"]
        self.prefix = parts["before"].strip()
        self.unit = f"{self.prefix} {parts['after']}".strip()

    @property
    def ambiguous(self) -> bool:
        return self.exponent is None and _EITHER_WAY.fullmatch(self.digits) is not None

    @property
    def decimal(self) -> DecimalMark | None:
        """The decimal mark that this spelling proves, if it proves one."""
        marks = [character for character in self.digits if character in ".,"]
        if not marks or self.ambiguous:
            return None
        last_groups_thousands = marks.count(marks[-1]) > 1
        return "." if (marks[-1] == ".") != last_groups_thousands else ","

    def value(self, decimal: DecimalMark) -> float:
        whole, _, fraction = self.digits.partition(decimal)
        if _GROUPED.fullmatch(whole):
            whole = re.sub(r"\D", "", whole)
        if not (whole + fraction).isdigit():
            raise self._not_a_number()
        value = float(f"{self.sign}{whole}.{fraction}e{self.exponent or 0}")
        if not math.isfinite(value):
            raise InputError(f"{quoted(self.text)} is too large a number.")
        return value + 0.0  # no negative zero

    def expect(self, unit: str | Iterable[str]) -> None:
        """Refuse any unit but the expected one: dropping it would change the meaning."""
        units = [name for name in ([unit] if isinstance(unit, str) else unit) if name]
        if not self.unit or any(same_unit(self.unit, name) for name in units):
            return
        if not units:
            raise self._not_a_number()
        raise InputError(f"{quoted(self.text)} is not a number in {units[0]}.")

    def ambiguity(self) -> str:
        mark: DecimalMark = "." if "." in self.digits else ","
        large, small = self.value("," if mark == "." else "."), self.value(mark)
        spelt = f"{small:g}" + ("0" if mark == "." and self.digits[-1] != "0" else "")
        return f"{quoted(self.text)} could mean {large:g} or {small:g}. Write {large:g} or {spelt}."

    def _not_a_number(self) -> InputError:
        return InputError(f"{quoted(self.text)} is not a number.")


def same_unit(one: str, other: str) -> bool:
    keys = {_unit_key(one), _unit_key(other)}
    return len(keys) == 1 or keys in ({"°", "°c"}, {"°", "°f"})


def _unit_key(unit: str) -> str:
    key = unicodedata.normalize("NFKC", unit).replace(" ", "").rstrip(".")
    if re.fullmatch(r"[mM](?:[A-ZΩ][a-z]?)", key):  # mW is not MW
        return key
    key = key.casefold()
    return _SPOKEN.get(key) or _SPOKEN.get(key.removesuffix("s")) or _CURRENCIES.get(key, key)
