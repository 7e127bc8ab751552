"""What follows from a study, in terms that an expert can judge from experience."""

import math
from collections.abc import Iterator

import numpy as np

from wearwise.errors import InputError
from wearwise.formatting import count, duration, listing, number, percent, significant
from wearwise.montecarlo import first_failures, simulate
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.results import HIDDEN_CAUSE
from wearwise.readback.failure_counts import fleet_named
from wearwise.readback.sentences import describe_outcome
from wearwise.readback.wording import length
from wearwise.study.forms import Draft
from wearwise.study.regions import possible_spans
from wearwise.study.schema import Study, Variable
from wearwise.study.systems import ageing_system, repair_system, shape_of
from wearwise.study.terms import name_of, spoken, value_in_words

# Enough histories for two figures, and fewer where each is long, so that a page can wait for them.
_MOST_TRIALS, _FEWEST_TRIALS = 1000, 30
_EVENTS = 20_000_000


def consequences(study: Study) -> list[str]:
    """Sentences on how long it lasts, what repairs do, and how often it fails."""
    return [*_lives(study), *_repairs(study), *_failures(study)]


def _time(time: float, study: Study) -> str:
    if study.clock.kind == "operations":
        return duration(time, study.clock, 2)
    return spoken(time, study.clock, 2)


def _value(factor: Variable, value: float) -> str:
    return value_in_words(Draft(dict(factor)), value)


def _typical_values(factor: Variable) -> dict[str, float]:
    low, high = factor.range
    tops = {name: shape_of(shape).cut(1) for name, shape in factor.sets.items()}
    return {name: min(max(sum(top) / 2, low), high) for name, top in tops.items()}


def _lives(study: Study) -> Iterator[str]:
    if len(study.states) < 2:
        return
    system = ageing_system(study)
    nominal = {factor.name: factor.nominal for factor in study.factors}
    cases = [] if study.factors else [("Left alone", nominal)]
    others = ", with the other factors nominal" if len(study.factors) > 1 else ""
    for factor in study.factors:
        for level, value in _typical_values(factor).items():
            held = f"stays at {_value(factor, value)} ({level})"
            opening = f"If {factor.name} {f'is {level}' if factor.categorical else held}{others}"
            cases.append((opening, nominal | {factor.name: value}))
    last = name_of(study.states[-1].name)
    for opening, values in cases:
        life = sum(system.infer(values).values())
        if life > 0:  # It is nan at values that cannot occur and that no rule covers.
            yield f"{opening}, a new component is {last} after about {_time(life, study)}."


def _repairs(study: Study) -> Iterator[str]:
    names = [state.name for state in study.states]
    factors = study.repair.factors
    usual, opening = {}, {}
    for factor in factors:
        spans = possible_spans(Draft(factor.model_dump()))
        first = factor.source.kind == "repair_count"
        usual[factor.name] = spans[0].low if first else spans[len(spans) // 2].middle
        opening[factor.name] = f"{factor.name} is {_value(factor, usual[factor.name])}"
    cases = [(usual, opening)] + [
        (usual | {f.name: value}, opening | {f.name: f"{f.name} is {_value(f, value)}"})
        for f in factors
        for value in dict.fromkeys(_typical_values(f).values())
        if value != usual[f.name]
    ]
    for state in study.states:
        if state.action != "repair" or study.replace_after_repairs == 0:
            continue
        system, outcomes = repair_system(study, state.name)
        for values, conditions in cases:
            likelihoods = np.nan_to_num(list(system.infer(values).values()))
            if not likelihoods.sum() > 0:
                continue
            shares = [
                f"{percent(share, 2)} {describe_outcome(state.name, outcome, names)}"
                for outcome, share in zip(outcomes, likelihoods / likelihoods.sum(), strict=True)
                if share > 0
            ]
            when = f" when {listing(conditions.values())}" if factors else ""
            found = name_of(state.name)
            yield f"Of the repairs of a component found {found}{when}, {listing(shares)}."


def _failures(study: Study) -> Iterator[str]:
    interval = study.current_interval or math.ceil(study.mission)
    try:
        effort = Model(study).effort([interval])
        trials = round(min(max(_EVENTS / effort, _FEWEST_TRIALS), _MOST_TRIALS))
        result = simulate(study, [interval], trials=trials, threads=1)
        alone = study.model_copy(update={"replace_at_age": None})
        firsts = np.sort(first_failures(alone, None, trials=trials))
    except InputError as error:
        yield f"The failures cannot be simulated. {error}"
        return
    mission = _time(study.mission, study)
    failures = _about(result.run_to_failure.failures, "failure")
    if not study.hidden_failures:  # Otherwise it stays failed, and so seems to fail less.
        aged = " but still replaced at its age limit" if study.replace_at_age else ""
        yield f"If it is never inspected{aged}, expect {failures} in {mission}."
    early, median, late = (float(firsts[int(share * trials)]) for share in (0.1, 0.5, 0.9))
    if math.isfinite(median):
        tail = (
            f"nine in ten within {_time(late, study)}"
            if math.isfinite(late)
            else "some outlast the mission"
        )
        yield (
            f"Left alone, one new component in ten fails within {_time(early, study)}, "
            f"half within {_time(median, study)}, and {tail}."
        )
    if today := result.current:
        events = [_about(today.failures, "failure")]
        events += [_about(today.repairs, "repair")] if today.repairs else []
        events += (
            [_about(today.replacements, "preventive replacement")] if today.replacements else []
        )
        every = length(interval, study.clock)
        yield f"Inspected every {every}, as today, expect {listing(events)} in {mission}."
        if study.hidden_failures and today.failures and today.inspections:
            tests = significant(max(today.inspections / today.failures, 1), 2)
            unnoticed = percent(today.downtime[HIDDEN_CAUSE], 2)
            yield (
                f"About one test in {number(tests)} then finds it failed, and it spends "
                f"{unnoticed} of the time failed and unnoticed."
            )
        if today.failures:
            yield _in_a_fleet(today.failures * study.clock.year / study.mission, study)


def _in_a_fleet(yearly: float, study: Study) -> str:
    """One unit's failures a year as a fleet's, which is the figure that an expert remembers."""
    named = (fleet_named(state.failure_words) for state in study.states)
    units = max(filter(None, named), default=10)
    failures = count(significant(units * yearly, 2), "failure")
    return f"Among {count(units, 'unit')} that start new, that averages about {failures} a year."


def _about(mean: float, noun: str) -> str:
    if mean < 0.05:
        return f"hardly any {noun}"
    return f"about {count(round(mean) if mean >= 3 else round(mean, 1), noun)}"
