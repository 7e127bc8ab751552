"""Units as people write them, and what each comes to in the unit that was asked for."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from wearwise.clock import Clock

# Stands for the currency of a study that has named none yet.
ANY_CURRENCY = "¤"
SHIFT_HOURS = 8


class Unit(NamedTuple):
    """A value in this unit is `value * size + offset` in the unit that was asked for."""

    name: str
    size: float
    offset: float = 0
    is_settled: bool = False
    """The expert said whether it is working time or calendar time."""


_DOLLAR = "$, dollar, dollars, buck, bucks"
_CURRENCIES = {
    "EUR": "€, euro, euros",
    "USD": f"us$, us dollars, {_DOLLAR}",
    "GBP": "£, pound, pounds, quid, pounds sterling",
    "INR": "₹, rs, rupee, rupees",
    "JPY": "¥, yen",
    "CNY": "¥, yuan, rmb",
    "CAD": f"c$, ca$, {_DOLLAR}",
    "AUD": f"a$, au$, {_DOLLAR}",
    "NZD": f"nz$, {_DOLLAR}",
    "SGD": f"s$, {_DOLLAR}",
    "CHF": "fr, franc, francs",
    "BRL": "r$, reais",
    "ZAR": "r, rand",
    "SEK": "kr, kronor",
    "NOK": "kr, kroner",
    "DKK": "kr, kroner",
    "PLN": "zł, zloty",
}
_PREFIXES = {"μ": ("micro", 1e-6), "u": ("micro", 1e-6), "m": ("milli", 1e-3), "": ("", 1)}
_PREFIXES |= {"k": ("kilo", 1e3), "M": ("mega", 1e6), "G": ("giga", 1e9)}


def _metric(symbol: str, names: str, size: float = 1) -> dict[str, float]:
    sizes = {}
    for prefix, (spoken, scale) in _PREFIXES.items():
        sizes[prefix + symbol] = size * scale
        for name in names.split():
            sizes[spoken + name] = sizes[f"{spoken}{name}s"] = size * scale
    return sizes


def _each(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split(", ")}


_FAMILIES = (
    _metric("A", "amp ampere"),
    _metric("V", "volt"),
    _metric("W", "watt") | _each({"hp, horsepower": 745.7}),
    _metric("VA", ""),
    _metric("Ω", "ohm"),
    _metric("N", "newton"),
    _metric("Nm", ""),
    _metric("Hz", "hertz"),
    _each({"rpm, r/min, rev/min, revs, revs per minute, revolutions per minute": 1}),
    _metric("Pa", "pascal")
    | _metric("bar", "bar", 1e5)
    | _each({"psi, psig": 6894.757, "barg": 1e5, "kg/cm2, kgf/cm2": 98_066.5}),
    _metric("g", "gram") | _each({"t, tonne, tonnes": 1e6, "kilo, kilos": 1e3, "lb, lbs": 453.592}),
    _metric("l", "litre liter") | _each({"m3, cubic metres, cubic meters, cubes": 1e3}),
    _metric("m", "metre meter")
    | _each({"cm, centimetre, centimetres, centimeter, centimeters": 0.01})
    | _each({"micron, microns": 1e-6, "in, inch, inches": 0.0254, "thou": 2.54e-5})
    | _each({"ft, foot, feet": 0.3048, "mile, miles": 1609.344, "kms": 1e3}),
    _each({"%, percent, per cent, pct": 1e4, "ppm, parts per million": 1}),
    _each({"s, sec, secs, second, seconds": 1, "ms, millisecond, milliseconds": 1e-3})
    | _each({"min, mins, minute, minutes": 60, "h, hr, hrs, hour, hours": 3600}),
)
# The size of a degree, and where the scale's zero lies, in kelvin.
_TEMPERATURES = {
    "c, celsius, centigrade": (1, 273.15),
    "f, fahrenheit": (5 / 9, 459.67 * 5 / 9),
    "k, kelvin": (1, 0),
}
_DEGREES = ("°", "deg", "degs", "degree", "degrees")


def currency_of(unit: str) -> str | None:
    """The code of the currency that this unit names, if it names one."""
    name = unit.strip().casefold()
    for code, spellings in _CURRENCIES.items():
        if name in (code.casefold(), *spellings.split(", ")):
            return code
    return unit if unit == ANY_CURRENCY else None


@lru_cache(maxsize=256)
def spellings_of(unit: str) -> dict[str, Unit]:
    """Every way to write a unit that converts to this one. Case tells only mW from MW."""
    unit = unicodedata.normalize("NFKC", unit.replace("º", "°")).strip()
    if not unit:
        return {}
    same = Unit(unit, 1)
    if code := currency_of(unit):
        return {
            name: Unit(other if code == ANY_CURRENCY else unit, 1)
            for other, spellings in reversed(_CURRENCIES.items())
            if code in (other, ANY_CURRENCY)
            for name in (other, *spellings.split(", "))
        } | ({"$": Unit("$", 1)} if code == ANY_CURRENCY else {})
    own = {unit: same}
    if len(unit) > 3:
        own |= {unit.removesuffix("s"): same, f"{unit.removesuffix('s')}s": same}
    return own | _temperatures(unit) | _relatives(unit)


def _relatives(unit: str) -> dict[str, Unit]:
    for family in _FAMILIES:
        if size := family.get(unit) or family.get(unit.lower()):
            return {name: Unit(name, other / size) for name, other in family.items()}
    return {}


def _temperatures(unit: str) -> dict[str, Unit]:
    scales = {name: scale for names, scale in _TEMPERATURES.items() for name in names.split(", ")}
    own = scales.get(re.sub(r"^(°|deg(ree)?s?) ?", "", unit.lower()))
    if own is None:
        return dict.fromkeys(_DEGREES, Unit(unit, 1)) if unit.lower() in _DEGREES else {}
    units = dict.fromkeys(_DEGREES, Unit(unit, 1))
    for name, (size, zero) in scales.items():
        converted = Unit(f"°{name[0].upper()}", size / own[0], (zero - own[1]) / own[0])
        for degrees in ("", *_DEGREES):
            units[f"{degrees} {name}".strip()] = converted
        units[f"deg{name}"] = converted
    return units


def length_of(period: str, clock: Clock) -> float | None:
    """One such period of working time in the clock's unit, or None if the clock has no such."""
    return {
        "second": clock.hour / 3600,
        "minute": clock.hour / 60,
        "hour": clock.hour,
        "shift": min(SHIFT_HOURS * clock.hour, clock.day),
        "day": clock.day,
        "week": clock.week,
        "fortnight": 2 * clock.week,
        "month": clock.month,
        "quarter": clock.year / 4,
        "year": clock.year,
        "decade": 10 * clock.year,
        "century": 100 * clock.year,
        "operation": 1 if clock.kind == "operations" else None,
    }[period]


def wall_length_of(period: str, clock: Clock) -> float | None:
    """The work done in one such period of the wall calendar, in the clock's unit."""
    lengths = {"month": clock.calendar_month}
    if clock.days_per_month * clock.months_per_year < 360:
        lengths |= {"day": clock.year / 365, "week": clock.calendar_week}
    return lengths.get(period) or length_of(period, clock)


def may_be_wall_time(value: float, unit: Unit, clock: Clock) -> bool:
    """Whether so many of this unit could as well be meant on the wall calendar.

    Where a year has ten working months, "12 months" may be one year or 1.2 years. Where there
    are days off, "90 days" may be three months or more than four.
    """
    if unit.is_settled or unit.name not in ("day", "week", "month"):
        return False
    wall = wall_length_of(unit.name, clock) or unit.size
    is_long = value >= 28 if unit.name == "day" else value * unit.size > clock.year
    return is_long and abs(wall / unit.size - 1) > 0.03
