"""Telling a unit from other words, in a heading or beside a number."""

import re
import unicodedata

_UNIT = re.compile(
    r"h|hrs?|hours?|s|secs?|seconds?|ms|mins?|minutes?|d|days?|wks?|weeks?|mo|months?|y|yrs?"
    r"|years?|k?cycles|ops|operations|starts|revs?|rpm|mi|miles|[kcmμ]?m[23]?|[kmμ]?g|t|m?l"
    r"|[km]?(?:a|v|w|wh|va|n|nm|pa|hz|j)|m?bar|psi|db|pp[mb]|%|‰|pct|percent|° ?[cf]?|deg ?[cf]"
    r"|[$€£¥₹]|eur|usd|gbp|chf|[a-zμ]{1,4}[23]?/[a-z]{1,5}[23]?"
)
CLOCK_HOURS = {"ms": 1 / 3_600_000, "s": 1 / 3600, "min": 1 / 60, "h": 1.0}
CALENDAR_DAYS = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}
_TIME_UNITS = {
    "ms": re.compile("ms|milliseconds?"),
    "s": re.compile("s|secs?|seconds?|sekunden?"),
    "min": re.compile("mins?|minutes?|minuten"),
    "h": re.compile("h|hrs?|hours?|stunden?|heures?|horas?"),
    "days": re.compile("d|days?|tage|jours?|d[ií]as?"),
    "weeks": re.compile("wks?|weeks?|wochen?"),
    "months": re.compile("mos?|mths?|months?|monate?|mois|meses"),
    "years": re.compile("y|yrs?|years?|jahre?|años?"),
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def is_unit(text: str) -> bool:
    plain = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
    return plain != "n/a" and _UNIT.fullmatch(plain) is not None


def split_unit(heading: str) -> tuple[str, str]:
    """The name and the unit of "Time (h)", "time_h", "Time in hours" or "Time / h"."""
    heading = unicodedata.normalize("NFKC", heading)
    if brackets := _BRACKETED.findall(heading):
        return _BRACKETED.sub(" ", heading).strip(), brackets[-1].strip()
    suffix = re.fullmatch(r"(.+?)(?: in | ?[/,] ?|[ _-])([^ _]+)", heading[:200])
    if suffix and is_unit(suffix[2]):
        return suffix[1], suffix[2]
    return heading, ""


def is_units_row(row: list[str]) -> bool:
    return all(
        cell in ("", "-", "–") or _BRACKETED.fullmatch(cell) or is_unit(cell) for cell in row
    )


def time_unit(text: str) -> str:
    """The key in `CLOCK_HOURS` or `CALENDAR_DAYS` of a unit of time. Empty for any other text."""
    plain = text.casefold().strip().rstrip(".")
    return next((name for name, forms in _TIME_UNITS.items() if forms.fullmatch(plain)), "")
