"""Which of the derived transition times the expert should check first.

The best interval goes roughly with the square root of two lengths: the whole life, and the warning
time, during which an inspection finds something to act on. A rule matters as much as it moves
those. It moves its state's time by its share of the wear in that state: how often its conditions
hold, over how long it says that the state lasts.
"""

import math
from collections import defaultdict

import numpy as np
from pydantic import ValidationError

from wearwise.montecarlo.paths import long_run_atoms
from wearwise.readback.ageing_sentences import mean_stay
from wearwise.study.checks.factors import check_factors
from wearwise.study.effects import normal_level
from wearwise.study.findings import FindingLog
from wearwise.study.forms import Draft
from wearwise.study.regions import membership
from wearwise.study.schema import Factor
from wearwise.study.terms import clock_of


def rules_to_check(draft: Draft, most: int) -> list[int]:
    """Places in `ageing.rules`, the most important first.

    The order rests on the effects alone, so it stays the same while the expert corrects the rules.
    """
    rules = draft["ageing"]["rules"]
    wear, doubt = _wear_and_doubt(draft)
    rates: dict[str, float] = defaultdict(float)
    for place, rate in wear.items():
        rates[rules[place]["state"]] += rate
    weights = _weights(draft, {state: 1 / rate for state, rate in rates.items() if rate})
    scores = {
        place: doubt[place] * weights[state] * rate / rates[state]
        for place, rate in wear.items()
        for state in [rules[place]["state"]]
        if doubt[place] and rate
    }
    # Rounded, and then by the conditions, so that neither noise nor the rules' order breaks a tie.
    return sorted(scores, key=lambda at: (-round(scores[at], 9), repr(rules[at]["if"])))[:most]


def _wear_and_doubt(draft: Draft) -> tuple[dict[int, float], dict[int, int]]:
    """For each rule: its part of the state's mean rate of progress, and how many effects it
    carries over from another case."""
    factors = check_factors(draft["factors"], (), clock_of(draft), FindingLog())
    shares = {name: _level_shares(factor) for name, factor in factors.items() if factor}
    effects = {factor["name"]: factor["effects"] for factor in draft["factors"]}
    normal = {factor["name"]: normal_level(factor) for factor in draft["factors"]}
    stays = {state["name"]: mean_stay(draft, state["name"]) for state in draft["states"][:-1]}
    wear, doubt = {}, {}
    for place, rule in enumerate(draft["ageing"]["rules"]):
        conditions, stay = rule["if"].items(), stays.get(rule["state"])
        applied = [effects[name].get(level) for name, level in conditions if level != normal[name]]
        if not (stay and rule["if"].keys() <= shares.keys() and all(applied)):
            continue
        time = stay * math.prod(effect["ratio"] or 1 for effect in applied)
        wear[place] = math.prod(shares[name][level] for name, level in conditions) / time
        was_said = len(applied) == 1 and applied[0]["state"] == rule["state"]
        doubt[place] = 0 if was_said else len(applied)
    return wear, doubt


def _level_shares(factor: Draft) -> dict[str, float]:
    """The share of the time for which each level applies; equal until it is known how it varies."""
    fields = {key: factor[key] for key in ("name", "range", "sets", "process")}
    try:
        values, weights = long_run_atoms(Factor.model_validate(fields | {"nominal": 0}))
    except ValidationError:
        return dict.fromkeys(factor["sets"], 1 / len(factor["sets"]))
    degrees = np.array([membership(shape, values) @ weights for shape in factor["sets"].values()])
    return dict(zip(factor["sets"], (degrees / (degrees.sum() or 1)).tolist(), strict=True))


def _weights(draft: Draft, stays: dict[str, float]) -> dict[str, float]:
    """Each state's share of the life, plus its share of the warning time."""
    states = draft["states"]
    first_acted_on = next((n for n, state in enumerate(states) if state["action"] != "none"), 1)
    warning = {state["name"] for state in states[first_acted_on:]} & stays.keys()
    life, warning_time = sum(stays.values()), sum(stays[name] for name in warning)
    return {
        name: stay / life + (stay / warning_time if name in warning else 0)
        for name, stay in stays.items()
    }
