"""The study file with what was learnt written into it."""

import math
import re
from itertools import count
from typing import Any

from wearwise.formatting import significant
from wearwise.learning.prior import Prior
from wearwise.learning.results import Comparison, StateLearnt
from wearwise.learning.wear import Setting
from wearwise.phrases.reader import understood
from wearwise.study import parse_study, to_document
from wearwise.study.effects import DERIVED, stretched
from wearwise.study.forms import StudyDocument
from wearwise.study.pools import STATE_ANSWERS
from wearwise.study.regions import is_linear, middle_of
from wearwise.study.schema import Study
from wearwise.study.terms import spoken

# A number that would move by less than this stays as it is written.
_SAME_TIME, _SAME = 0.002, 0.01
# Records tell of a number if its range, in logarithms, shrinks to less than this part.
_NARROWED = 0.9


def updated(
    setting: Setting, prior: Prior, states: list[StateLearnt], correlation: float, source: str
) -> StudyDocument:
    """Each state's rules are stretched by one multiplier, and it keeps the expert's own answers."""
    study, stays = setting.study, len(states) - 1
    times = setting.wear.times.tolist()
    wanted = [
        (each.time and each.time.both.value) or time
        for each, time in zip(states, times, strict=False)
    ]
    document = _with_times(study, times, wanted)
    ageing = document.get("ageing", {})
    for index, (state, learnt) in enumerate(zip(document["states"], states, strict=True)):
        before = dict(state)
        kept: dict[str, Any] = {
            "source": source,
            "failure_rate": prior.said[2 * stays + index].model_dump(),
        }
        _write_rate(state, learnt.failure_rate, source)
        if learnt.time and learnt.spread:
            _write_spread(state, learnt.spread, float(setting.wear.spreads[index]))
            rules = [rule for rule in ageing["rules"] if rule["state"] == state["name"]]
            kept |= {
                "time": prior.said[index].model_dump(),
                "spread": prior.said[stays + index].model_dump(),
                "adopted_time": significant(wanted[index], 4),
                "adopted_times": [ageing["sets"][rule["then"]] for rule in rules],
            }
            if _is_narrowed(learnt.time):
                kept["time_factor"] = significant(math.exp(_width(learnt.time.both) / 2), 3)
        moved = index < stays and not math.isclose(wanted[index], times[index], rel_tol=_SAME_TIME)
        if moved or state != before or "time_factor" in kept or "learnt" in state or study.pool:
            state["learnt"] = kept
    document["stay_correlation"] = correlation
    for opinion in document.get("pool", {}).get("opinions", ()):
        opinion["ageing"] = {
            key: ageing[key] for key in ("range", "sets", "rules") if key in ageing
        }
        opinion["states"] = [
            {key: state[key] for key in ("name", *STATE_ANSWERS) if key in state}
            for state in document["states"]
        ]
    return to_document(parse_study(document))


def _write_rate(state: dict[str, Any], rate: Comparison, source: str) -> None:
    both = rate.both
    if both.value is None:
        return
    same = math.isclose(both.value, state["failure_rate"], rel_tol=_SAME)
    if same and not _is_narrowed(rate) and not (both.value and "learnt" in state):
        return
    for key, value in (("", both.value), ("_low", both.low), ("_high", both.high)):
        state[f"failure_rate{key}"] = (
            None if value is None else min(significant(value, 3), _top(value))
        )
    state["failure_source"] = source


def _top(value: float) -> float:
    """Rounding must not turn a chance per operation into a certainty."""
    return 0.999 if value < 1 else math.inf


def _write_spread(state: dict[str, Any], spread: Comparison, present: float) -> None:
    """One that the records hardly touch is not written, or an assumed one would seem known."""
    value = spread.both.value
    moved = value and present and not math.isclose(value, present, rel_tol=5 * _SAME)
    if value and (moved or _is_narrowed(spread) or (not present and spread.verdict == "conflict")):
        state["spread"], state["spread_words"] = significant(value, 3), ""


def _width(ends: Any) -> float:
    return math.log(ends.high / ends.low) if ends.low and ends.high else math.inf


def _is_narrowed(number: Comparison) -> bool:
    expert = _width(number.expert)
    return _width(number.both) < (_NARROWED * expert if expert < math.inf else 2)


def _with_times(study: Study, times: list[float], wanted: list[float]) -> StudyDocument:
    """A range that cut a set short may no longer do so, so the multipliers are tried and mended."""
    multipliers = [goal / time for goal, time in zip(wanted, times, strict=True)]
    for _ in range(4):
        document = _stretched(study, multipliers)
        reached = Setting(parse_study(document)).wear.times.tolist()
        errors = [goal / time for goal, time in zip(wanted, reached, strict=True)]
        if all(abs(error - 1) <= _SAME_TIME for error in errors):
            break
        multipliers = [each * error for each, error in zip(multipliers, errors, strict=True)]
    return document


def _stretched(study: Study, multipliers: list[float]) -> StudyDocument:
    document = to_document(study)
    moved = {
        state.name: significant(multiplier, 4)
        for state, multiplier in zip(study.states, multipliers, strict=False)
        if abs(multiplier - 1) > _SAME_TIME
    }
    if not moved:
        return document
    ageing = document["ageing"]
    old, rules = ageing["sets"], ageing["rules"]
    moving = [rule for rule in rules if rule["state"] in moved]
    staying = {rule["then"] for rule in rules if rule["state"] not in moved}
    leaving = {rule["then"] for rule in moving} - staying
    sets = {name: shape for name, shape in old.items() if name not in leaving}
    names: dict[tuple[str, str], str] = {}
    for rule in moving:
        if (key := (rule["state"], rule["then"])) not in names:
            said = [old[r["then"]] for r in moving if r["state"] == key[0] and not r.get("derived")]
            shape = _shape(old[key[1]], moved[key[0]], said if rule.get("derived") else [])
            names[key] = _name(study, sets, shape, key[1])
            sets[names[key]] = shape
    for rule in moving:
        rule["then"], rule["words"] = names[rule["state"], rule["then"]], ""
    ageing["sets"], (low, high) = sets, study.ageing.range
    factors = [moved.get(state.name, 1) for state in study.states[:-1]]
    ends = [f(end * factor for factor in factors) for f, end in ((min, low), (max, high))]
    if "range" in ageing:
        ageing["range"] = [significant(ends[0], 6), float(f"{ends[1] * (1 + 1e-5):.6g}")]
    return document


def _shape(shape: Any, multiplier: float, sources: list[Any]) -> Any:
    """A derived time is derived again from its source, exactly as the interview would do it."""
    if is_linear(shape):
        scaled = {name: each * multiplier for name, each in shape.get("coefficients", {}).items()}
        return shape | {"constant": shape.get("constant", 0) * multiplier, "coefficients": scaled}
    for source in sources:
        if not is_linear(source) and middle_of(source) > 0:
            ratio = significant(middle_of(shape) / middle_of(source), 3)
            if ratio != 1 and stretched(source, ratio) == shape:
                return stretched(stretched(source, multiplier), ratio)
    return stretched(shape, multiplier)


def _name(study: Study, sets: dict[str, Any], shape: Any, old: str) -> str:
    """A name that states a time would now be false. Any other is only marked."""
    if alike := [name for name, other in sets.items() if other == shape]:
        return alike[0]
    name = re.sub(r" \(learnt\).*", "", old)[:180] + " (learnt)"
    if not is_linear(shape) and (re.search(r"\d", old) or understood("time", old, study.clock)):
        time = f"about {spoken(middle_of(shape), study.clock, 2)}"
        name = DERIVED + time if old.startswith(DERIVED) else f"{time} (learnt)"
    taken = {each.casefold() for each in sets}
    names = (name + (f" ({number})" if number > 1 else "") for number in count(1))
    return next(each for each in names if each.casefold() not in taken)
