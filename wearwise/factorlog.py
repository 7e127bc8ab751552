"""How a factor varies, estimated from a log of dated readings."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import count, percent, significant
from wearwise.montecarlo.distributions import share_below
from wearwise.phrases.units import Unit, spellings_of
from wearwise.phrases.words import key_of
from wearwise.study.processes import (
    ConstantProcess,
    Discrete,
    Distribution,
    Lognormal,
    Normal,
    RandomProcess,
    Triangular,
    Uniform,
)
from wearwise.study.schema import Clock
from wearwise.tables import Column, Table
from wearwise.tables.logs import ask_about_setting, days_of, one_series, readings_of
from wearwise.tables.units import CALENDAR_DAYS
from wearwise.text import quoted

FEWEST_READINGS = 5
_MOST_SETTINGS = 8
_DAYS_A_YEAR = CALENDAR_DAYS["years"]
# A reading stands for the time until the next, but not across a long hole in the log.
_LONGEST_HOLD = 5
_SHORTEST_HOLE = 50  # times the usual gap
_UNIT_LINE = re.compile(r"[# ]*(?:eng\w* )?(?:units?|uom)[:= ]+(.{1,12})$", re.IGNORECASE)
_POOR_FIT = 0.1


@dataclass(frozen=True)
class Estimate:
    """A factor's process, on the study's clock, and the extent of the log that it came from."""

    process: ConstantProcess | RandomProcess
    readings: int
    days: float
    lowest: float
    highest: float
    notes: tuple[str, ...]
    unit: str = ""


def columns_for(factor_name: str) -> tuple[Column, ...]:
    """The columns of a log. The readings may be headed by the factor's name."""
    dates = ("time", "timestamp", "date time", "day", "when", "datum", "elapsed time", "elapsed")
    values = (factor_name, "value", "measurement", "measured", "level")
    return (
        Column("date", "Date", (*dates, "seconds", "minutes", "t"), required=True, position=0),
        Column("reading", "Reading", values, required=True, position=1, holds="numbers"),
        Column("time_of_day", "Time of day", ("clock", "hour", "time"), needs=("date",)),
    )


def estimate_from(table: Table, clock: Clock, time_unit: str = "", unit: str = "") -> Estimate:
    """The estimate from a table of `columns_for`.

    `time_unit` says what plain numbers count, if the heading does not: a unit of time, or "date"
    for a spreadsheet's day numbers. The readings are converted to `unit`, the factor's, if theirs
    converts to it.
    """
    ask_about_setting(table)
    logged = one_series(table)
    years = days_of(table, time_unit) / _DAYS_A_YEAR
    values = readings_of(table)
    if blanks := int(np.isnan(values).sum()):
        table.notes.append(f"Left out {count(blanks, 'row')} without a reading.")
    logged = _unit_of_readings(table, logged, unit)
    if known := _conversion(logged, unit):
        table.notes.append(f"The readings were converted from {logged} to {unit}.")
        values, logged = values * known.size + known.offset, unit
    found = estimate(years[~np.isnan(values)], values[~np.isnan(values)], clock)
    return replace(found, unit=logged)


def _unit_of_readings(table: Table, by_column: str, unit: str) -> str:
    """From the heading, the cells, a column of units or a line above the table. Else empty."""
    heading = table.heading("reading")
    last_word = re.split("[ _]", heading)[-1]
    if len(last_word) == 1 < len(heading) and _conversion(last_word, unit):
        raise InputError(
            f"The heading {quoted(heading)} may end in a unit, or in the name of a phase or the "
            f"like. Write the unit in brackets, as in “({last_word})” or “({unit})”."
        )
    above = (found[1] for text in table.remarks.values() if (found := _UNIT_LINE.match(text)))
    by_heading = last_word if _conversion(last_word, unit) else ""
    return table.unit("reading") or by_column or by_heading or next(above, "")


def _conversion(logged: str, unit: str) -> Unit | None:
    """None if the two units are the same, or do not convert. Case tells only mW from MW."""
    spellings = spellings_of(unit)
    alike = (known for spelt, known in spellings.items() if key_of(spelt) == key_of(logged))
    known = spellings.get(logged) or next(alike, None)
    return known if known and (known.size, known.offset) != (1, 0) else None


def estimate(years: Floats, readings: Floats, clock: Clock) -> Estimate:
    """The estimate from `readings` taken at `years`, both with the shape (readings,).

    These are calendar years, over each of which the study's working year is spread evenly.
    """
    order = np.lexsort((readings, years))
    times, values = years[order] * clock.year, readings[order]
    if len(np.unique(times)) < FEWEST_READINGS:
        raise InputError(f"The log needs readings at {FEWEST_READINGS} different times at least.")
    if np.abs(values).max() > 1e15:
        raise InputError("A reading may be 1e15 at most.")
    notes: list[str] = []
    process: ConstantProcess | RandomProcess = ConstantProcess(value=values[0])
    if values.min() < values.max():
        weights = _weights(times)
        process = RandomProcess(
            distribution=_distribution(values, weights, notes),
            mean_time_between_changes=significant(_time_between_changes(times, values, notes), 3),
        )
    days = float(np.ptp(years)) * _DAYS_A_YEAR
    return Estimate(process, len(values), days, values.min(), values.max(), tuple(notes))


def _weights(times: Floats) -> Floats:
    """Readings at one instant share its time."""
    instants, which, shared = np.unique(times, return_inverse=True, return_counts=True)
    gaps = np.diff(instants)
    held = np.minimum(np.append(gaps, np.median(gaps)), _LONGEST_HOLD * np.median(gaps))
    weights: Floats = (held / shared)[which] / held.sum()
    return weights


def _distribution(values: Floats, weights: Floats, notes: list[str]) -> Distribution:
    distinct, which = np.unique(values, return_inverse=True)
    shares = np.bincount(which, weights)
    if len(distinct) <= min(_MOST_SETTINGS, len(values) / 2):
        return Discrete(
            values=distinct.tolist(), weights=tuple(significant(each, 3) for each in shares)
        )
    observed = np.cumsum(shares) - shares / 2
    low, high, mean = distinct[0], distinct[-1], float(shares @ distinct)
    sd = significant(math.sqrt(shares @ (distinct - mean) ** 2), 4)
    figures = 4 + max(0, round(math.log10(max(abs(mean) / sd, 1))))
    mean = significant(mean, figures)
    left, mode, right = (significant(each, figures) for each in _triangle(distinct, observed))
    candidates: list[Distribution] = [
        Uniform(low=low, high=high),
        Normal(mean=mean, sd=sd),
        Triangular(low=left, mode=mode, high=right),
    ]
    if low > 0:
        candidates.append(Lognormal(mean=mean, sd=sd))
    gaps = [np.abs(share_below(each, distinct) - observed).max() for each in candidates]
    if min(gaps) > _POOR_FIT + 1 / math.sqrt(len(values)):
        notes.append(
            f"No standard shape fits well: the best is off by {percent(min(gaps), 2)} of the time. "
            "If the factor follows the seasons, describe it as a cycle."
        )
    return candidates[int(np.argmin(gaps))]


def _triangle(values: Floats, observed: Floats) -> list[float]:
    """By least squares on the cumulative shares, as a sample's extremes miss the thin ends."""
    from scipy.optimize import least_squares  # slow to import

    low, width = values[0], values[-1] - values[0]
    shares = np.linspace(observed[0], observed[-1], 100)
    quantiles = (np.interp(shares, observed, values) - low) / width

    def misfit(corners: Floats) -> Floats:
        left, mode, right = sorted(corners)
        return share_below(Triangular(low=left, mode=mode, high=right), quantiles) - shares

    fitted = least_squares(misfit, [0, 0.5, 1], bounds=([-0.25, 0, 0.75], [0.25, 1, 1.25]))
    return sorted((low + width * fitted.x).tolist())


def _time_between_changes(times: Floats, values: Floats, notes: list[str]) -> float:
    """Readings a gap apart correlate by exp(−gap / mean wait); find the wait that matches."""
    from scipy.optimize import brentq  # slow to import

    later = np.diff(times) > 0
    gaps, steps = np.diff(times)[later], np.diff(values)[later]
    holes = (gaps > _SHORTEST_HOLE * np.median(gaps)) & (gaps > 0.1 * gaps.sum())
    if holes.any():
        share = percent(gaps[holes].sum() / gaps.sum(), 2)
        notes.append(f"The log has no readings for {share} of its time, which was left out.")
        gaps, steps = gaps[~holes], steps[~holes]
    correlation = 1 - float(np.mean(steps**2)) / (2 * values.var(ddof=1))
    if correlation < 2.5 / math.sqrt(len(values)):
        notes.append(
            "One reading says nothing of the next, so the factor is taken to change at each. "
            "It may change faster than the log can show."
        )
        return float(gaps.mean())

    def excess(wait: float) -> float:
        return float(np.exp(-gaps / wait).mean() - correlation)

    span = float(gaps.sum())
    wait = span if excess(span) < 0 else float(brentq(excess, gaps.min() / 100, span))
    if wait > span / 10:
        notes.append("The log covers few changes, so their pace is a rough estimate.")
    return wait
