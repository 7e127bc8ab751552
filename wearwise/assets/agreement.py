"""Checks that an asset's own answers and its studies fit together."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from wearwise.clock import Clock
from wearwise.formatting import exact, listing, percent
from wearwise.montecarlo.limits import MOST_INSPECTIONS
from wearwise.study import Study, limits
from wearwise.study.findings import FindingLog, Location, label_of
from wearwise.study.forms import Draft
from wearwise.study.schema import Factor
from wearwise.text import quoted

_DEFINITION = {
    "unit": "unit",
    "range": "range",
    "sets": "levels",
    "categorical": "kind",
    "nominal": "nominal value",
    "process": "variation",
}


def check_together(
    layout: Draft, studies: Sequence[Study | None], log: FindingLog, stated: Mapping[str, Any]
) -> None:
    """Log what is wrong. A study with errors is None, and `stated` is the document as given."""
    _check_layout(layout, log)
    sound = {position: study for position, study in enumerate(studies) if study}
    if not sound:
        return
    first = next(iter(sound.values()))
    for position, study in sound.items():
        _check_like(first, study, ("modes", position, "study"), log)
    rates = sorted({study.discount_rate for study in sound.values()})
    if len(rates) > 1 and layout["discount_rate"] is None:
        log.error(
            ("discount_rate",),
            f"The studies discount at {listing(map(percent, rates))} a year. Give the asset one "
            "rate to use for them all.",
        )
    _check_factors(sound, log)
    _check_lengths(layout, sound, first.clock, log)
    _warn_of_untested(layout, sound, log)
    _warn_of_defaults(layout, list(sound.values()), stated, log)


def _check_layout(layout: Draft, log: FindingLog) -> None:
    if layout["name"] is not None and not layout["name"].strip():
        log.error(("name",), "The asset needs a name.")
    if not layout["modes"]:
        log.error(("modes",), "There must be at least one mode.")
    parts: dict[str, int] = {}
    for position, mode in enumerate(layout["modes"]):
        if mode["part"] is not None and not mode["part"].strip():
            log.error(("modes", position, "part"), "Name the part that this mode wears out.")
        elif mode["part"]:
            parts.setdefault(mode["part"], position)
    for name, other in _lookalikes(parts):
        log.warn(
            ("modes", parts[name], "part"),
            f"{quoted(name)} and {quoted(other)} count as two parts. Spell them alike if they are "
            "renewed together.",
        )
    stop = layout["stop"] or {}
    for key in ("duration", "cost"):
        value, low, high = (stop.get(key + end) for end in ("", "_low", "_high"))
        if value is not None and not (low or 0) <= value <= (value if high is None else high):
            log.error(("stop", key), f"The {key} lies outside its own bounds.")
    for position, window in enumerate(layout["windows"]):
        if window["duration"] and window["duration"] < (stop.get("duration") or 0):
            message = f"A stop alone takes {exact(stop['duration'])} h, which is longer than this."
            log.error(("windows", position, "duration"), message)


def _check_like(first: Study, study: Study, at: Location, log: FindingLog) -> None:
    other = quoted(first.name)
    for key in Clock.model_fields:
        own, theirs = getattr(study.clock, key), getattr(first.clock, key)
        idle = key == "operations_per_hour" and study.clock.kind == "time"
        if own != theirs and not idle:
            what = "kind of clock" if key == "kind" else label_of(key)
            log.error(
                (*at, "clock"),
                f"The studies must share a calendar, but the {what} is {_shown(own)} here and "
                f"{_shown(theirs)} in {other}.",
            )
            break
    if study.currency != first.currency:
        log.error(
            (*at, "currency"),
            f"The studies must share a currency, but it is {_shown(study.currency)} here and "
            f"{_shown(first.currency)} in {other}.",
        )


def _check_factors(studies: Mapping[int, Study], log: FindingLog) -> None:
    seen: dict[str, tuple[Factor, Study, Location]] = {}
    for position, study in studies.items():
        for index, factor in enumerate(study.factors):
            at = ("modes", position, "study", "factors", index)
            earlier, owner, _ = seen.setdefault(factor.name, (factor, study, at))
            own, theirs = _definition(factor), _definition(earlier)
            if unlike := [word for key, word in _DEFINITION.items() if own[key] != theirs[key]]:
                log.error(
                    at,
                    f"{quoted(factor.name)} is also a factor of {quoted(owner.name)}, and differs "
                    f"in its {listing(unlike)}. Factors of one name follow one course: define "
                    "them alike, or rename one.",
                )
    for name, other in _lookalikes(seen):
        log.warn(
            seen[name][2],
            f"{quoted(name)} and {quoted(other)} count as two factors, which vary independently. "
            "Spell them alike if they are one.",
        )


def _definition(factor: Factor) -> Any:
    return _without_words(factor.model_dump(mode="json", exclude={"sets"})) | {"sets": factor.sets}


def _without_words(value: Any) -> Any:
    if isinstance(value, dict):
        return {k: _without_words(v) for k, v in value.items() if not k.endswith("_words")}
    return [_without_words(each) for each in value] if isinstance(value, list) else value


def _check_lengths(
    layout: Draft, studies: Mapping[int, Study], clock: Clock, log: FindingLog
) -> None:
    lengths = [(("windows", n, "every"), each["every"]) for n, each in enumerate(layout["windows"])]
    for position, study in studies.items():
        own = layout["modes"][position]["current_interval"]
        today = study.current_interval if own is None else own
        lengths.append((("modes", position, "current_interval"), today))
    shortest = (layout["mission"] or limits.SMALLEST) / MOST_INSPECTIONS
    for at, length in lengths:
        if length and clock.kind == "operations" and length != round(length):
            log.error(at, "An interval is a whole number of operations.")
        elif length and length < shortest:
            message = f"This is too short: the limit is {MOST_INSPECTIONS:,} stops in a mission."
            log.error(at, message)


def _warn_of_untested(layout: Draft, studies: Mapping[int, Study], log: FindingLog) -> None:
    """A hidden failure brings no downtime, so only a price or a limit makes a test worth while."""
    for position, study in studies.items():
        priced = layout["objective"] == "cost" and study.downtime_cost
        if study.hidden_failures and not (priced or study.max_unavailability):
            log.warn(
                ("modes", position, "study"),
                "Its failures are hidden, so they do not stop the asset, and nothing makes the "
                "plan test for them. Give its study a highest unavailability, or plan for the "
                "least cost with a price on its study’s downtime.",
            )


def _warn_of_defaults(
    layout: Draft, studies: Sequence[Study], stated: Mapping[str, Any], log: FindingLog
) -> None:
    """An asset that leaves something out overrules its studies all the same, so say so."""
    priced = any(study.downtime_cost and not study.hidden_failures for study in studies)
    if priced and stated.get("downtime_cost") is None:
        message = "The asset puts no price on downtime, and its studies’ own prices do not apply."
        log.warn(("downtime_cost",), message)
    if stated.get("objective") is None and any(study.objective == "cost" for study in studies):
        message = "The asset names no objective, so its plan is for the least downtime, not cost."
        log.warn(("objective",), message)
    if layout["retired_at_end"] is None and len({each.retired_at_end for each in studies}) > 1:
        log.warn(
            ("retired_at_end",),
            "Only some of the studies say that the equipment is retired when the mission ends. "
            "The asset does not say, so its plan is for the long run.",
        )


def _lookalikes(names: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs of names that differ only in capitals or spaces."""
    first: dict[str, str] = {}
    pairs = [(name, first.setdefault("".join(name.casefold().split()), name)) for name in names]
    return [(name, other) for name, other in pairs if name != other]


def _shown(value: str | float) -> str:
    return (quoted(value) if value else "not given") if isinstance(value, str) else exact(value)
