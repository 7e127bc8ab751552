"""The parts of a study in plain words. Each function takes the part as it stands in a draft."""

import re
from calendar import month_name
from collections.abc import Mapping, Sequence
from typing import Any

from wearwise.formatting import count, listing, number, significant
from wearwise.study.forms import Draft
from wearwise.study.schema import Clock
from wearwise.study.terms import UNKNOWN, amount, figure, in_unit, name_of, value_in_words
from wearwise.study.terms import natural_unit as natural_unit
from wearwise.study.terms import spoken as spoken


def _on_the_calendar(low: float, high: float, clock: Clock) -> str:
    """What a count of operations comes to, since experts remember months and years as well."""
    if clock.kind == "time" or high < clock.day:
        return ""
    size, unit = natural_unit((low or high) / clock.hour, clock.model_copy(update={"kind": "time"}))
    ends = list(dict.fromkeys(number(end / clock.hour / size, 2) for end in (low, high)))
    return f"{' to '.join(ends)} {unit}{'' if ends == ['1'] else 's'}"


def length(time: float | None, clock: Clock) -> str:
    """A length in the clock's unit, then as it is spoken: "24,000 h (15 working years)"."""
    if time is None:
        return UNKNOWN
    exactly = amount(time, clock.unit)
    in_its_own_unit = natural_unit(time, clock)[0] == 1
    also = _on_the_calendar(time, time, clock) if in_its_own_unit else spoken(time, clock)
    return f"{exactly} ({also})" if also else exactly


def describe_time(fuzzy_set: Any, clock: Clock, figures: int = 3) -> str:
    """A transition time in words: "2 to 3 months (at the outside, 0 to 5 months)"."""

    def between(low: float, high: float, size: float, unit: str) -> str:
        ends = list(dict.fromkeys(number(end / size, figures) for end in (low, high)))
        return f"{' to '.join(ends)} {unit}{'' if ends == ['1'] else 's'}"

    match _plain(fuzzy_set):
        case None:
            return UNKNOWN
        case {"kind": "gaussian", "mean": mean, "sd": sd}:
            return f"about {spoken(mean, clock)}, give or take {spoken(sd, clock)}"
        case {"kind": "linear"} as formula:
            return f"{_formula(formula)}, in {clock.unit}"
        case [left, *top, right]:
            unit = _unit_said(top, top[0] or top[-1] or right, clock)
            core = ("about " if top[0] == top[-1] else "") + between(top[0], top[-1], *unit)
            if also := _on_the_calendar(top[0], top[-1], clock):
                core += f", or {also}"
            if (left, right) == (top[0], top[-1]):
                return core
            return f"{core} (at the outside, {between(left, right, *unit)})"
        case exact:
            return f"exactly {length(exact, clock)}"


def describe_top(fuzzy_set: Any, clock: Clock, figures: int = 3) -> str:
    """A transition time without its feet: "2 to 3 months"."""
    return describe_time(fuzzy_set, clock, figures).partition(" (at the outside")[0]


def likelihood_words(repair: Draft) -> dict[str, Any]:
    """The sets that the repair rules use, but not odds such as "1 in 3", which need no gloss."""
    used = {rule["then"] for rule in repair["rules"]}
    odds = {rule["then"] for rule in repair["rules"] if rule["words"] == rule["then"]}
    return {
        name: shape
        for name, shape in repair["sets"].items()
        if name in used and not (name in odds and re.search(r"\d", name))
    }


def outage_length(hours: float | None) -> str:
    """A stop's length in working hours, or in minutes where it is short: "25 minutes", "7.5 h"."""
    if hours is None:
        return UNKNOWN
    if 0 < hours < 2 and not (2 * hours).is_integer():
        return count(significant(60 * hours, 3), "minute")
    return f"{number(hours, 5)} h"


def _unit_said(times: Sequence[float], typical: float, clock: Clock) -> tuple[float, str]:
    """The natural unit, or weeks where the times are whole weeks and no round months."""
    size, unit = natural_unit(typical, clock)
    is_short = clock.kind == "time" and 2 * clock.week <= typical < 6 * clock.month

    def are_whole(length: float) -> bool:
        return all(round(time / length, 6).is_integer() for time in times)

    is_in_weeks = is_short and are_whole(clock.week) and not are_whole(clock.month / 2)
    return (clock.week, "week") if is_in_weeks else (size, unit)


def describe_levels(factor: Draft) -> list[str]:
    """A sentence for each level, or one that lists the categories."""
    if factor.get("categorical"):
        return [f"It is {listing(map(name_of, factor['sets']), 'or') or UNKNOWN}."]
    return [
        f"{name_of(level)} applies {describe_level(shape, factor['unit'])}."
        for level, shape in factor["sets"].items()
    ]


def describe_level(fuzzy_set: Any, unit: str | None = "", figures: int = 6) -> str:
    """A level in words: "fully at 30 kA, and partly from 10 to 50 kA"."""
    match _plain(fuzzy_set):
        case None:
            return UNKNOWN
        case {"kind": "gaussian", "mean": mean, "sd": sd}:
            return (
                f"fully at {amount(mean, unit)}, fading over about {amount(2 * sd, unit)} each way"
            )
        case {"kind": "linear"} as formula:
            return _formula(formula)
        case [*corners]:
            left, *top, right = (significant(corner, figures) for corner in corners)
            low, high = top[0], top[-1]
            full = f"at {figure(low)}" if low == high else f"from {figure(low)} to {figure(high)}"
            text = f"fully {in_unit(full, unit)}"
            if left < low and right > high:
                return f"{text}, and partly from {figure(left)} to {amount(right, unit)}"
            if left < low:
                return f"{text}, and partly down to {amount(left, unit)}"
            return f"{text}, and partly up to {amount(right, unit)}" if right > high else text
        case exact:
            return f"exactly {amount(exact, unit)}"


def describe_variation(factor: Draft, clock: Clock) -> str:
    """How a factor's value comes about, to follow its name: "stays at 50 kA"."""
    match factor.get("process") or factor.get("source"):
        case {"kind": "constant", "value": value}:
            verb = "is always" if factor.get("categorical") else "stays at"
            return f"{verb} {value_in_words(factor, value)}"
        case {"kind": "random", "mean_time_between_changes": wait, "distribution": distribution}:
            values = _describe_distribution(distribution, factor)
            return f"changes at random, on average every {length(wait, clock)}, and is {values}"
        case {"kind": "cycle", "steps": [_, *_] as steps}:
            parts = (
                f"{value_in_words(factor, step['value'])} for {length(step['duration'], clock)}"
                for step in steps
            )
            return f"repeats a cycle: {', then '.join(parts)}"
        case {"kind": "seasons", "months": months} if months:
            seasons = (f"{name_of(level)} in {describe_months(of)}" for level, of in months.items())
            return f"follows the seasons: it is {'; '.join(seasons)}"
        case {"kind": "fleet", "shares": shares} if shares:
            groups = _with_shares([name_of(level) for level in shares], list(shares.values()))
            return f"is fixed for each unit, and differs across the fleet: {groups}"
        case {"kind": "repair_count"}:
            return "is the number of repairs already done on this component"
        case {"kind": "drawn", "distribution": distribution}:
            values = _describe_distribution(distribution, factor)
            return f"differs from repair to repair, and is {values}"
    return f"varies {UNKNOWN}"


def describe_process(process: Draft | None, unit: str | None, clock: Clock) -> str:
    """As `describe_variation`, for a process by itself whose values are numbers."""
    return describe_variation(Draft({"process": process, "unit": unit}), clock)


def describe_months(months: Sequence[int | None]) -> str:
    """Months from 1 to 12, such as "November to February and July"."""
    chosen = {month for month in months if month}
    if len(chosen) == 12:
        return "all year"
    runs = []
    for first in sorted(month for month in chosen if (month - 2) % 12 + 1 not in chosen):
        last = first
        while last % 12 + 1 in chosen:
            last = last % 12 + 1
        runs.append(" to ".join(dict.fromkeys((month_name[first], month_name[last]))))
    return listing(runs) or "no month"


def _describe_distribution(distribution: Draft | None, factor: Draft) -> str:
    unit = factor["unit"]
    match distribution:
        case {"kind": "uniform", "low": low, "high": high}:
            return f"anywhere from {figure(low)} to {amount(high, unit)} with equal chance"
        case {"kind": "triangular", "low": low, "mode": mode, "high": high}:
            return (
                f"from {figure(low)} to {amount(high, unit)}, most often near {amount(mode, unit)}"
            )
        case {"kind": "discrete", "values": values, "weights": weights}:
            return _with_shares([value_in_words(factor, value) for value in values], weights)
        case {"kind": kind, "mean": mean, "sd": sd}:
            skew = ", and now and then far above" if kind == "lognormal" else ""
            return f"{amount(mean, unit)} on average, give or take {amount(sd, unit)}{skew}"
    return UNKNOWN


def _with_shares(names: Sequence[str], weights: Sequence[Any]) -> str:
    if len(names) != len(weights) or None in weights or not sum(weights) > 0:
        return UNKNOWN
    pairs = zip(names, weights, strict=True)
    return listing([f"{name} ({number(100 * w / sum(weights))} %)" for name, w in pairs], "or")


def describe_rate(rate: float | None, clock: Clock) -> str:
    """A rate per clock unit in words: "about once in 30 years (2.1e-05 per hour)"."""
    if rate is None:
        return UNKNOWN
    if rate == 0:
        return "never"
    per = "hour" if clock.kind == "time" else "operation"
    if rate < 1e-30:
        return f"practically never ({figure(rate)} per {per})"
    time = re.sub("^1 (?!operation)", "a ", spoken(1 / rate, clock, 2))
    if also := _on_the_calendar(1 / rate, 1 / rate, clock):
        time += f", or {also}"
    return f"about once in {time} ({rate:.4g} per {per})"


def describe_calendar(clock: Clock) -> str:
    """The working calendar and the clock, in two sentences."""
    text = (
        f"A working day has {count(clock.hours_per_day, 'hour')}, a month "
        f"{count(clock.days_per_month, 'working day')} and a year "
        f"{count(clock.months_per_year, 'working month')}."
    )
    if clock.kind == "time":
        return f"{text} Wear is counted in working hours."
    return f"{text} Wear is counted in operations, at {figure(clock.hour)} a working hour."


def _plain(fuzzy_set: Any) -> Any:
    return fuzzy_set.model_dump() if hasattr(fuzzy_set, "model_dump") else fuzzy_set


def _formula(linear: Mapping[str, Any]) -> str:
    terms = (
        f" {'−' if (weight or 0) < 0 else '+'} {figure(weight and abs(weight))} × {name}"
        for name, weight in linear["coefficients"].items()
    )
    return figure(linear["constant"]) + "".join(terms)
