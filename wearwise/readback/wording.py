"""The parts of a study in plain words. Each function takes the part as it stands in a draft."""

import re
from collections.abc import Mapping
from typing import Any

from wearwise.formatting import count, listing, number, significant
from wearwise.study.forms import Draft
from wearwise.study.schema import Clock
from wearwise.study.terms import UNKNOWN, amount, figure, in_unit


def natural_unit(time: float, clock: Clock) -> tuple[float, str]:
    """The size and name of the unit in which people would speak of this length of time."""
    if clock.kind == "operations":
        return 1, "operation"
    if time >= 2 * clock.year or (time >= clock.year and (2 * time / clock.year).is_integer()):
        return clock.year, "working year"
    if time >= clock.month:
        return clock.month, "working month"
    return (clock.day, "working day") if time >= 2 * clock.day else (1, "working hour")


def spoken(time: float, clock: Clock, figures: int = 3) -> str:
    size, unit = natural_unit(time, clock)
    value = number(time / size, figures)
    return f"{value} {unit}" + ("" if value == "1" else "s")


def _on_the_calendar(low: float, high: float, clock: Clock) -> str:
    """What a count of operations comes to, since experts remember months and years as well."""
    if clock.kind == "time" or high < clock.day:
        return ""
    size, unit = natural_unit((low or high) / clock.hour, clock.model_copy(update={"kind": "time"}))
    ends = list(dict.fromkeys(number(end / clock.hour / size, 2) for end in (low, high)))
    return f"{' to '.join(ends)} {unit}{'' if ends == ['1'] else 's'}"


def length(time: float | None, clock: Clock) -> str:
    """Such as "24,000 h (15 working years)"."""
    if time is None:
        return UNKNOWN
    exactly = amount(time, clock.unit)
    in_its_own_unit = natural_unit(time, clock)[0] == 1
    also = _on_the_calendar(time, time, clock) if in_its_own_unit else spoken(time, clock)
    return f"{exactly} ({also})" if also else exactly


def describe_time(fuzzy_set: Any, clock: Clock) -> str:
    """Such as "2 to 3 working months (at the outside, 0 to 5 working months)"."""

    def between(low: float, high: float, typical: float) -> str:
        size, unit = natural_unit(typical, clock)
        return f"{number(low / size)} to {number(high / size)} {unit}s"

    match _plain(fuzzy_set):
        case None:
            return UNKNOWN
        case {"kind": "gaussian", "mean": mean, "sd": sd}:
            return f"about {spoken(mean, clock)}, give or take {spoken(sd, clock)}"
        case {"kind": "linear"} as formula:
            return f"{_formula(formula)}, in {clock.unit}"
        case [left, *top, right]:
            typical = top[0] or top[-1] or right
            core = (
                f"about {spoken(top[0], clock)}"
                if top[0] == top[-1]
                else between(top[0], top[-1], typical)
            )
            if also := _on_the_calendar(top[0], top[-1], clock):
                core += f", or {also}"
            if (left, right) == (top[0], top[-1]):
                return core
            return f"{core} (at the outside, {between(left, right, typical)})"
        case exact:
            return f"exactly {length(exact, clock)}"


def describe_level(fuzzy_set: Any, unit: str | None = "", figures: int = 6) -> str:
    """Such as "fully at 30 kA, and partly from 10 to 50 kA"."""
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


def describe_process(process: Draft | None, unit: str | None, clock: Clock) -> str:
    """How a factor's value comes about, to follow its name: "stays at 50 kA"."""
    match process:
        case {"kind": "constant", "value": value}:
            return f"stays at {amount(value, unit)}"
        case {"kind": "random", "mean_time_between_changes": wait, "distribution": distribution}:
            values = describe_distribution(distribution, unit)
            return f"changes at random, on average every {length(wait, clock)}, and is {values}"
        case {"kind": "cycle", "steps": [_, *_] as steps}:
            parts = (
                f"{amount(s['value'], unit)} for {length(s['duration'], clock)}" for s in steps
            )
            return f"repeats a cycle: {', then '.join(parts)}"
        case {"kind": "repair_count"}:
            return "is the number of repairs already done on this component"
        case {"kind": "drawn", "distribution": distribution}:
            return (
                f"differs from repair to repair, and is {describe_distribution(distribution, unit)}"
            )
    return f"varies {UNKNOWN}"


def describe_distribution(distribution: Draft | None, unit: str | None) -> str:
    match distribution:
        case {"kind": "uniform", "low": low, "high": high}:
            return f"anywhere from {figure(low)} to {amount(high, unit)} with equal chance"
        case {"kind": "triangular", "low": low, "mode": mode, "high": high}:
            return (
                f"from {figure(low)} to {amount(high, unit)}, most often near {amount(mode, unit)}"
            )
        case {"kind": "discrete", "values": values, "weights": weights} if (
            len(values) == len(weights) and None not in weights and sum(weights) > 0
        ):
            total = sum(weights)
            pairs = zip(values, weights, strict=True)
            return listing(
                [f"{amount(x, unit)} ({number(100 * w / total)} %)" for x, w in pairs], "or"
            )
        case {"kind": kind, "mean": mean, "sd": sd}:
            skew = ", and now and then far above" if kind == "lognormal" else ""
            return f"{amount(mean, unit)} on average, give or take {amount(sd, unit)}{skew}"
    return UNKNOWN


def describe_rate(rate: float | None, clock: Clock) -> str:
    """Such as "about once in 30 working years (2.1e-05 per hour)"."""
    if rate is None:
        return UNKNOWN
    if rate == 0:
        return "never"
    per = "hour" if clock.kind == "time" else "operation"
    if rate < 1e-30:
        return f"practically never ({figure(rate)} per {per})"
    time = re.sub("^1 working", "a working", spoken(1 / rate, clock, 2))
    if also := _on_the_calendar(1 / rate, 1 / rate, clock):
        time += f", or {also}"
    return f"about once in {time} ({rate:.4g} per {per})"


def describe_calendar(clock: Clock) -> str:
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
