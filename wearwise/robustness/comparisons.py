"""What if: a factor held at each level, repairs at their extremes, and crisp rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from wearwise.formatting import listing, percent, quantity
from wearwise.montecarlo.lives import life_of, thresholds_of
from wearwise.montecarlo.model import RUN_TO_FAILURE, Model
from wearwise.montecarlo.results import Life
from wearwise.plans import Plan, Round
from wearwise.robustness.crisp import crisp_study
from wearwise.robustness.results import Comparison, Curve, Replay, Scenario
from wearwise.robustness.variants import Bench, Variant, relative
from wearwise.study.processes import ConstantProcess
from wearwise.study.schema import FuzzySet, Repair, RepairRule, Study, Variable
from wearwise.study.systems import shape_of

_COINCIDING = 0.005


@dataclass(frozen=True)
class WhatIf:
    kind: Literal["levels", "repairs", "crisp"]
    title: str
    variants: dict[str, Variant]


def what_ifs(study: Study) -> Iterator[WhatIf]:
    given = Variant(study)
    for index, factor in enumerate(study.factors):
        held = {}
        for level, fuzzy_set in factor.sets.items():
            value = typical_value(factor, fuzzy_set)
            at = "" if factor.categorical else f" ({quantity(value, factor.unit)})"
            held[f"Always {level}{at}"] = given.changed(
                ("factors", index, "process"), ConstantProcess(value=value)
            )
        yield WhatIf("levels", f"{factor.name} held at each level", held)
    if any(state.action == "repair" for state in study.states):
        extremes = {
            "Always effective": given.changed(("repair",), _certain_repairs(study, effective=True)),
            "Never effective": given.changed(("repair",), _certain_repairs(study, effective=False)),
        }
        yield WhatIf("repairs", "Repairs always and never effective", extremes)
    if study.repair.factors or not all(factor.categorical for factor in study.factors):
        rules = {"Fuzzy rules": given, "Crisp rules": Variant(crisp_study(study))}
        yield WhatIf("crisp", "Fuzzy against crisp rules", rules)


def typical_value(variable: Variable, fuzzy_set: FuzzySet) -> float:
    """The middle of the values that belong to the level fully."""
    return float(np.clip(shape_of(fuzzy_set).cut(1), *variable.range).mean())


def comparisons_plan(bench: Bench, share: float) -> Plan[tuple[Comparison, ...]]:
    questions = list(what_ifs(bench.study))
    variants = [variant for question in questions for variant in question.variants.values()]
    curves = iter((yield from bench.attempts(variants, "Comparing scenarios", share)))
    return tuple(
        _comparison(bench, question, {name: next(curves) for name in question.variants})
        for question in questions
    )


def replay_plan(bench: Bench) -> Plan[Replay]:
    (replay,) = yield Round("Replaying one history", [lambda: _replay(bench)], share=0)
    return Replay.model_validate(replay)


def _certain_repairs(study: Study, effective: bool) -> Repair:
    """Repair rules with one certain outcome.

    Effective is the best outcome that the rules mention.
    """
    names = [state.name for state in study.states]
    rules = []
    for index, name in enumerate(names):
        outcomes = {rule.outcome for rule in study.repair.rules if rule.state == name}
        best = next((each for each in names[: index + 1] if each in outcomes), None)
        rules.append(RepairRule(state=name, outcome=best if effective else None, then="Certain"))
    return Repair(sets={"Certain": 1.0}, rules=tuple(rules))


def _comparison(bench: Bench, question: WhatIf, curves: dict[str, Curve | None]) -> Comparison:
    scenarios = tuple(
        Scenario(name=name, curve=curve, best=bench.best(curve))
        for name, curve in curves.items()
        if curve
    )
    sentences = []
    if question.kind != "levels" and len(scenarios) < 2:
        scenarios = ()
    elif question.kind == "levels" and scenarios:
        bests = [f"{bench.say(each.best)} if a{each.name[1:]}" for each in scenarios]
        sentences.append(f"The lowest point is {listing(bests)}.")
    elif scenarios:
        sentences.append(_contrast(bench, question.kind, *scenarios))
    if missing := [f"“{name}”" for name, curve in curves.items() if curve is None]:
        subject = "it meets" if len(missing) == 1 else "they meet"
        sentences.append(
            f"{listing(missing)} cannot be simulated: {subject} conditions that no rule covers."
        )
    return Comparison(
        kind=question.kind, title=question.title, scenarios=scenarios, sentence=" ".join(sentences)
    )


def _contrast(bench: Bench, kind: str, first: Scenario, second: Scenario) -> str:
    objective = bench.study.objective
    one, other = bench.objective(first.curve), bench.objective(second.curve)
    gaps = np.abs([relative(value, base) for value, base in zip(other, one, strict=True)])
    if gaps.max() <= _COINCIDING:
        return f"The two curves of {objective} coincide at every interval."
    if kind == "repairs":
        differing = int(np.flatnonzero(gaps > _COINCIDING)[-1])
        gap = relative(other.min(), one.min())
        against = f"{percent(abs(gap), 2)} {'above' if gap > 0 else 'below'}"
        sentence = (
            f"At best, the {objective} with repairs that never help is "
            f"{against if abs(gap) > _COINCIDING else 'the same as'} that with repairs that always "
            f"do. The lowest point is {bench.say(first.best)} if they always help, and "
            f"{bench.say(second.best)} if they never do."
        )
        if differing + 1 < len(bench.intervals):
            sentence += f" The curves coincide from {bench.say(bench.intervals[differing + 1])}."
        return sentence
    bests = f"{bench.say(first.best)} either way"
    if first.best != second.best:
        fuzzy, crisp = bench.say(first.best), bench.say(second.best)
        bests = f"{fuzzy} under fuzzy rules, and {crisp} under crisp ones"
    widest = bench.interval_at(int(gaps.argmax()))
    return (
        f"Crisp rules change the {objective} by up to {percent(gaps.max(), 2)}, "
        f"{'at' if widest else 'when'} {bench.say(widest)}. The lowest point is {bests}."
    )


def _replay(bench: Bench) -> dict[str, Any]:
    models = Model(bench.study), Model(crisp_study(bench.study))
    interval = bench.interval or RUN_TO_FAILURE
    beginnings = thresholds_of(models[0])
    fuzzy, crisp = (life_of(model, interval, bench.seed, 0, beginnings) for model in models)
    return Replay(
        fuzzy=fuzzy,
        crisp=crisp,
        thresholds=tuple(beginnings[1:].tolist()),
        sentence=(
            "With the same conditions and random numbers, this component is first replaced "
            f"{_first_replaced(bench, fuzzy)} under fuzzy rules, and "
            f"{_first_replaced(bench, crisp)} under crisp ones."
        ),
    ).model_dump(mode="json")


def _first_replaced(bench: Bench, life: Life) -> str:
    time = life.first_replacement
    if time is not None:
        return f"after {bench.say(time)}"
    cut_short = life.times[-1] < bench.study.mission * (1 - 1e-9)
    return f"later than {bench.say(life.times[-1])}" if cut_short else "beyond the mission"
