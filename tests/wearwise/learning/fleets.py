"""Invented fleets whose truth is known, simulated event by event without any of the library."""

import math
from dataclasses import dataclass

import numpy as np

from wearwise.inspections import UnitRecord
from wearwise.study import parse_study

NAMES = ("Good", "Worn", "Bad", "Worse", "Worst")


@dataclass(frozen=True)
class Truth:
    times: tuple = (17_000, 10_000)
    spreads: tuple = (0.35, 0.45)
    rates: tuple = (3e-6, 1.5e-5, 3e-4)
    interval: float = 3200
    watched: float = 100_000
    unwatched: float = 0
    """How long the units ran before the records begin."""
    miss: float = 0
    hidden: bool = False
    repair_helps: float | None = None
    """If given, the second state is repaired, and with this chance the first begins again."""
    correlation: float = 0
    harsh_ratio: float | None = None
    """If given, every other unit is in a harsh group, whose times are this multiple."""


def document_of(truth, times=None, spreads=None, rates=None):
    """The study of an expert who knows the truth, but for the answers given."""
    times, spreads, rates = times or truth.times, spreads or truth.spreads, rates or truth.rates
    states = [
        {"name": name, "failure_rate": rate} for name, rate in zip(NAMES, rates, strict=False)
    ]
    states[-1]["action"] = "replace"
    sets, rules, factors = {}, [], []
    levels = {"mild": 1, "harsh": truth.harsh_ratio} if truth.harsh_ratio else {"": 1}
    for state, time, spread in zip(states, times, spreads, strict=False):
        state["spread"] = spread
        for level, ratio in levels.items():
            name = f"{state['name']} {level}".strip()
            sets[name] = [share * time * ratio for share in (0.7, 1, 1.3)]
            rules.append(
                {"state": state["name"], "if": {"Site": level} if level else {}, "then": name}
            )
    if truth.harsh_ratio:
        process = {"kind": "fleet", "shares": {"mild": 1, "harsh": 1}}
        site = {"range": [0, 1], "sets": {"mild": 0, "harsh": 1}, "nominal": 0, "categorical": True}
        factors.append({"name": "Site", "process": process, **site})
    document = {
        "name": "An invented bearing",
        "clock": {"hours_per_day": 24, "days_per_month": 30, "months_per_year": 12},
        "mission": 172_800,
        "currency": "EUR",
        "objective": "cost",
        "states": states,
        "factors": factors,
        "ageing": {"range": [0, 2 * max(times, default=1)], "sets": sets, "rules": rules},
        "actions": {
            "inspection": {"duration": 4, "cost": 200},
            "repair": {"duration": 8, "cost": 500},
            "preventive_replacement": {"duration": 16, "cost": 2000},
            "corrective_replacement": {"duration": 80, "cost": 15_000},
        },
        "miss_probability": truth.miss,
        "hidden_failures": truth.hidden,
    }
    if truth.repair_helps is not None:
        states[1]["action"] = "repair"
        outcomes = {"Helps": "Good", "Does not": None}
        document["repair"] = {
            "sets": {"Helps": truth.repair_helps, "Does not": 1 - truth.repair_helps},
            "rules": [
                {"state": "Worn", "outcome": to, "then": word} for word, to in outcomes.items()
            ],
        }
    return document


def study_of(truth, **answers):
    return parse_study(document_of(truth, **answers))


def groups_of(units):
    return {f"U{unit}": f"Site: {'harsh' if unit % 2 else 'mild'}" for unit in range(units)}


def records_of(truth, units, seed):
    random = np.random.default_rng(seed)
    records = []
    for unit in range(units):
        ratio = truth.harsh_ratio if truth.harsh_ratio and unit % 2 else 1
        history = _history(truth, ratio, random)
        records += [UnitRecord(f"U{unit}", *each) for each in history if each[0] >= truth.unwatched]
    return records


def course(truth, ratio, random, now):
    """When each state of a component that is new now ends, and when it fails."""
    pace, ends, failure = random.normal(), [], math.inf
    for state, rate in enumerate(truth.rates):
        stay = math.inf
        if state < len(truth.times):
            variance = math.log1p(truth.spreads[state] ** 2)
            shared = truth.correlation * variance
            shape = 1 / math.expm1(variance - shared)
            mean = truth.times[state] * ratio * math.exp(pace * shared**0.5 - shared / 2)
            stay = random.gamma(shape, mean / shape)
        if rate and (wait := random.exponential(1 / rate)) < stay:
            failure = min(failure, now + wait)
        now += stay
        ends.append(now)
    return ends, failure


def _history(truth, ratio, random):
    now, end = 0.0, truth.unwatched + truth.watched
    ends, failure = course(truth, ratio, random, now)
    yield now, "installed"
    while True:
        now += truth.interval * random.uniform(0.7, 1.3)
        if failure < min(now, end) and not truth.hidden:
            now = failure
        elif now > end:
            yield end, "in_service"
            return
        if failure <= now:
            yield now, "failure"
            ends, failure = course(truth, ratio, random, now)
            continue
        state = sum(each <= now for each in ends)
        found = state - (state > 0 and random.random() < truth.miss)
        yield now, "inspection", found
        if found == len(truth.times):
            yield now, "replacement"
            ends, failure = course(truth, ratio, random, now)
        elif found == 1 and truth.repair_helps is not None:
            yield now, "repair"
            if state == 1 and random.random() < truth.repair_helps:
                ends, failure = course(truth, ratio, random, now)


def held(truth, learning):
    """By source and kind of number, whether each state's 90 % interval holds the truth."""
    kinds = {"time": truth.times, "spread": truth.spreads, "failure_rate": truth.rates}
    return {
        (source, key): [
            (ends.low or 0) <= true <= (math.inf if ends.high is None else ends.high)
            for state, true in zip(learning.states, values, strict=False)
            for ends in [getattr(getattr(state, key), source)]
        ]
        for source in ("records", "both")
        for key, values in kinds.items()
    }
