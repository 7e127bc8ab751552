"""The headings under which people keep life data."""

from itertools import product

from wearwise.tables import Column
from wearwise.tables.headings import spellings, words_of


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _ages(text: str) -> tuple[str, ...]:
    """Each name alone, and before or after a word for age: "from", "hours from", "from age"."""
    nouns = _names(
        "time, age, hours, days, weeks, months, years, cycles, km, miles, mileage, at, at age, "
        "interval, period, limit, bound, t, life"
    )
    pairs = product(_names(text), nouns)
    return (*_names(text), *(f"{a} {b}" for pair in pairs for a, b in (pair, pair[::-1])))


def _phrases(*parts: str) -> str:
    """Every choice of one name from each part. A name "-" leaves its part out."""
    choices = product(*map(_names, parts))
    return ", ".join(" ".join(word for word in choice if word != "-") for choice in choices)


def vocabulary(text: str) -> frozenset[str]:
    """Words as `words_of` spells those of a heading."""
    return frozenset(word for each in text.split() for word in words_of(each))


_TIMES = _names(
    "time to failure, failure time, ttf, state end time, time to f or s, time to event, "
    "tsn, time since new, failure hours, failure age, hours at fail, hours at failure, "
    "hours to failure, cycles to failure, days to failure, operating time, operating hours, "
    "running hours, survival time, duration, runtime, life, lifetime, age, hours, cycles, "
    "distance, mileage, miles, km, kilometres, kilometers, days, weeks, months, operations, years, "
    "kilocycles, survival, Zeit, Laufzeit, Lebensdauer, temps, durée, tiempo, tempo, horas"
)
_FOUND = _ages(
    _phrases("found, first, first seen, first found, first inspection", "failed, bad, cracked")
    + ", found, failed by, failed at, failure found, failure detected, first failed inspection"
)
_ENDS = _ages("to, until, upper, right, end, stop, exit, high, max, bis")
_PERIODS = (*_ages("inspection, readout"), "period", "interval")
_GOOD, _SEEN = "good, ok, working, passed, pass", "seen, known, inspected, inspection, check"
_SURE_STARTS = _ages(
    _phrases("last, previous, prior", _SEEN, f"{_GOOD}, -")
    + ", "
    + _phrases("last", _GOOD, "inspection, check, -")
    + ", good at, ok at, working at"
)
_LOWER_ENDS = (*_ages("from, lower, left, low, min, after, von"), "l", "xl", "lo", "lb", "tl")
_LOOSE_STARTS = (*_ages("start, begin"), "time1", "t1")
_ENTRIES = _ages(
    "entry, entered, left truncation, truncation, truncated, trunc, first observed, "
    "observed from, observation start, start of observation, late entry, delayed entry"
)
_STATUSES = _names(
    "status, failure, event, state, state f or s, f/s, failure indicator, event observed, "
    "observed, delta, outcome, fail, broken, number failed, number of failures, n event, "
    "no of failures, n failed, cracked, number cracked, deaths, found failed, "
    "failures to date, failed to date, Ausfall, Ausfälle, falla, falha, e"
)
_SUSPENSIONS = _names(
    "censored, suspension, right censored, censoring, censor, censoring indicator, "
    "number suspended, number of suspensions, number censored, no of suspensions, n censor, "
    "survived, survivors, surviving, withdrawn, withdrawals, removed, removals, still running, "
    "still working, not failed, unfailed, not cracked, number withdrawn, number removed, "
    "number surviving, units removed, cens"
)
_COUNTS = _names(
    "quantity, qty, number in state, frequency, freq, number of units, no of units, unit count, "
    "number of events, n events, number of observations, number of items, n units, pcs, "
    "pieces, Anzahl, n"
)
_AT_RISK = _names(
    "n risk, number at risk, no at risk, units at risk, n at risk, at risk at start, in service, "
    "units in service, number entering, entering, exposed, on test, units on test, "
    "working at start, units at start, number at start, inspected, number inspected, "
    "units inspected, tested, number tested"
)
_MODES = _names(
    "mode, failure cause, cause, cause of failure, failure type, type of failure, failure code, "
    "failure mechanism, mechanism, fault, subset id, Ausfallart, Fehlerart, Ausfallursache"
)

COLUMNS = (
    Column(
        "time",
        "Time",
        (*_FOUND, *_TIMES, *_ENDS, *_names("u, r, xr, hi, ub, tr, time2, t2, t, x"), *_PERIODS),
        required=True,
        position=0,
        holds="numbers",
        unless=("failed", "suspended"),
    ),
    Column("failed", "Failed", _STATUSES, position=1),
    Column("suspended", "Suspended", _SUSPENSIONS),
    Column("count", "Count", _COUNTS, position=2, holds="numbers"),
    Column(
        "last_good",
        "Last seen working",
        (*_SURE_STARTS, *_LOWER_ENDS, *_LOOSE_STARTS),
        holds="numbers",
        whole=True,
        rare=True,
    ),
    Column("entry", "Age at entry", _ENTRIES, holds="numbers", whole=True, rare=True),
    Column("at_risk", "At risk", _AT_RISK, holds="numbers", whole=True, rare=True),
    Column("mode", "Failure mode", _MODES, rare=True),
)

_LOWER = {spellings(name)[0] for name in _LOWER_ENDS}
_LOOSE = {spellings(name)[0] for name in _LOOSE_STARTS}


def is_lower_end(heading: str) -> bool:
    """Whether a heading names the lower end of some span, as "From" does, but not of which."""
    return not _LOWER.isdisjoint(spellings(heading))


def is_loose_start(heading: str) -> bool:
    """Whether a heading is like "Start", which more often means the start of observation."""
    return not _LOOSE.isdisjoint(spellings(heading))
