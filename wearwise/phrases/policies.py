"""Reads the answers on a maintenance policy: a wait, a limit and a rate of interest."""

import re
from contextlib import suppress

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import calendar_time, significant
from wearwise.numbers import parse_number
from wearwise.phrases.measures import figure
from wearwise.phrases.proposals import in_working_hours, one_value
from wearwise.phrases.reader import read, understood
from wearwise.phrases.readings import Offer, Reading, Unclear
from wearwise.phrases.relative import Relative, read_relative
from wearwise.phrases.units import ANY_CURRENCY
from wearwise.text import quoted

_INTERVAL = ("the interval", "the usual interval", "usual", "normal")
_AS_USUAL = re.compile(r"as (usual|normal)", re.IGNORECASE)
_HOW_OFTEN = re.compile(r"\b(often|oftener|frequent|frequently|rarely)\b", re.IGNORECASE)
_A_YEAR = re.compile(r"\s*(\b(a|per|each|every) (year|annum)|/ ?(year|yr)|\bp\.a\.)$", re.I)
_AVAILABLE = re.compile(r"\b(available|availability( of)?|uptime)\b", re.IGNORECASE)
_UNAVAILABLE = re.compile(r"\b(unavailable|unavailability( of)?|(of )?downtime)\b", re.IGNORECASE)


def read_pace(text: str, clock: Clock, today: float | None = None) -> float:
    """A wait as a multiple of the interval, from "0.5", "half as long" or "twice as often".

    A length of time is no multiple. If `today`'s interval is known, the ratio to it is offered.
    """
    with suppress(InputError):
        return parse_number(text)
    if _AS_USUAL.fullmatch(text.strip()):
        return 1
    longer, oftener = (_comparison(text, clock, kind) for kind in ("time", "rate"))
    if _HOW_OFTEN.search(text) and oftener:
        return significant(1 / oftener.factor, 6)
    if longer and not longer.offset:
        return significant(longer.factor, 6)
    offers = [_pace_offer(oftener.factor)] if oftener else []
    if "%" in text:
        offers += [_pace_offer(one.middle / 100) for one in understood("number", text, clock, "%")]
    lengths = [one.middle for one in understood("duration", text, clock) if one.grain]
    if today:
        waits = [today + longer.offset] if longer else lengths
        usual = f", given today’s {calendar_time(today, clock)}"
        offers += [_pace_offer(wait / today, usual) for wait in waits if wait > 0]
    fault = "could not be read as a wait."
    if lengths or longer:
        fault = "is a length of time, but this wait grows and shrinks with the interval."
    raise Unclear(
        f"{quoted(text)} {fault} Compare it with the interval: “half as long”, “twice as often”.",
        list({offer.text: offer for offer in reversed(offers)}.values())[::-1],
    )


def _comparison(text: str, clock: Clock, kind: str) -> Relative | None:
    """None also where the words point to something other than the interval."""
    found = read_relative(text, clock, _INTERVAL, kind)
    return found if found and found.points_to in ("", "that") else None


def _pace_offer(factor: float, remark: str = "") -> Offer:
    text = figure(significant(factor, 3))
    return Offer(f"{text} times the interval{remark}", text)


def read_interest(text: str) -> float:
    """A year's rate as a share, from "7", "7 %" or "7 % a year"."""
    reading = read("number", _A_YEAR.sub("", text.strip()), unit="%")
    percent = one_value(reading, text, "%")
    if 0 < percent < 1 and not reading.grain:
        texts = (f"{figure(value)} %" for value in (significant(100 * percent, 9), percent))
        raise Unclear(
            f"{quoted(text)} can be read in more than one way. Which is meant?",
            [Offer(f"{one} a year", one) for one in texts],
        )
    return significant(percent / 100, 12)


def read_unavailability(text: str, clock: Clock) -> float:
    """The highest share of time out of service: "2 %", "3 days a year", "98 % available"."""
    if _AVAILABLE.search(text):
        least = _limit(read("number", _AVAILABLE.sub("", text, 1), unit="%"), text, "low", "%")
        return significant(1 - least / 100, 9)
    rest, is_said = _UNAVAILABLE.subn("", text.strip(), 1)
    length, is_yearly = _A_YEAR.subn("", rest.strip())
    if is_yearly and "%" not in length:
        hours = in_working_hours(clock)
        reading = read("duration", length, hours)
        if not reading.grain:
            texts = [f"{length} {unit} a year" for unit in ("hours", "days")]
            raise Unclear(f"{quoted(text)}: in which unit?", [Offer(one, one) for one in texts])
        return significant(_limit(reading, text, "high", "h a year") / hours.year, 6)
    percent = _limit(read("number", length, unit="%"), text, "high", "%")
    if 50 < percent < 100 and not is_said:
        texts = [f"{figure(percent)} % {word}" for word in ("available", "unavailable")]
        raise Unclear(
            f"{quoted(text)} is most of the time. Which is meant?", [Offer(t, t) for t in texts]
        )
    return significant(percent / 100, 12)


def read_failures_a_year(text: str, clock: Clock) -> float:
    """The most failures of one unit in a year, from "0.1" or "at most once in 10 years"."""
    with suppress(InputError):
        return parse_number(text)
    reading = read("rate", text, clock)
    low, high = (end and significant(end * clock.year, 6) for end in (reading.low, reading.high))
    return _limit(Reading(low, high), text, "high", "")


def read_price(text: str, clock: Clock, currency: str) -> float:
    """The price of a working hour of downtime, from "500" or "8k a day"."""
    reading = read("number", text, in_working_hours(clock), f"{currency or ANY_CURRENCY}/h")
    return one_value(reading, text, currency)


def _limit(reading: Reading, text: str, end: str, unit: str) -> float:
    """One value, or a range that is open away from its `end`, which is "low" or "high"."""
    if getattr(reading, end) is None:
        wanted = "highest" if end == "high" else "lowest"
        raise InputError(f"{quoted(text)} sets no limit. Give the {wanted} that is allowed.")
    if reading.is_range:
        texts = [f"{figure(one or 0)} {unit}".strip() for one in (reading.low, reading.high)]
        texts = [f"{one} available" if end == "low" else one for one in texts]
        raise Unclear(
            f"{quoted(text)} is a range. Which end is the limit?", [Offer(t, t) for t in texts]
        )
    return float(getattr(reading, end))
