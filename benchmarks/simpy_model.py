"""The case study as an engineer would write it today: SimPy, with scikit-fuzzy's control API."""

import random
from collections.abc import Generator, Mapping
from typing import Any

import numpy as np
import simpy
import skfuzzy
from skfuzzy import control

from wearwise.arrays import Floats
from wearwise.study import Study
from wearwise.study.processes import RandomProcess, Triangular
from wearwise.study.schema import Rule, Variable

Steps = Generator[Any, Any, None]


class RuleBase:
    """One factor in, one value out."""

    def __init__(self, factor: Variable, output: Variable, rules: list[Rule]) -> None:
        cause = _with_sets(control.Antecedent(np.linspace(*factor.range, 241), "x"), factor.sets)
        effect = control.Consequent(np.linspace(*output.range, 241), "y")
        _with_sets(effect, output.sets)
        system = control.ControlSystem(
            [
                control.Rule(cause[level], effect[rule.then])
                for rule in rules
                for level in factor.sets
                if rule.conditions.get(factor.name, level) == level
            ]
        )
        self._simulation = control.ControlSystemSimulation(system)

    def __call__(self, value: float) -> float:
        self._simulation.input["x"] = value
        self._simulation.compute()
        return float(self._simulation.output["y"])


def _with_sets(variable: Any, sets: Mapping[str, Any]) -> Any:
    for name, corners in sets.items():
        shape = skfuzzy.trimf if len(corners) == 3 else skfuzzy.trapmf
        variable[name] = shape(variable.universe, list(corners))
    return variable


class Breaker:
    def __init__(self, study: Study) -> None:
        self.study, self.rng = study, random.Random(1)
        (self.factor,), (count,) = study.factors, study.repair.factors
        time = Variable(name="time", range=study.ageing.range, sets=study.ageing.sets)
        self.times = [
            RuleBase(self.factor, time, [r for r in study.ageing.rules if r.state == state.name])
            for state in study.states[:-1]
        ]
        likelihood = Variable(name="likelihood", range=(0, 1), sets=study.repair.sets)
        self.likelihoods = [
            RuleBase(count, likelihood, [r for r in study.repair.rules if r.outcome == outcome])
            for outcome in ("Worn", None)
        ]

    def unavailability(self, interval: float) -> float:
        clock = simpy.Environment()
        self.down, self.changed = 0.0, clock.event()
        clock.process(self._network(clock))
        clock.process(self._contacts(clock, interval))
        clock.run(until=self.study.mission)
        return self.down / self.study.mission

    def _network(self, clock: simpy.Environment) -> Steps:
        process = self.factor.process
        assert isinstance(process, RandomProcess)
        law = process.distribution
        assert isinstance(law, Triangular)
        while True:
            self.current = self.rng.triangular(law.low, law.high, law.mode)
            yield clock.timeout(self.rng.expovariate(1 / process.mean_time_between_changes))
            self.changed.succeed()
            self.changed = clock.event()

    def _contacts(self, clock: simpy.Environment, interval: float) -> Steps:
        actions = self.study.actions
        state, progress, repairs, due = 0, 0.0, 0, interval
        while True:
            time = self.times[state](self.current) if state < 2 else np.inf
            wait, event = min(
                ((1 - progress) * time, "wear"),
                (self.rng.expovariate(self.study.states[state].failure_rate), "failure"),
                (max(due - clock.now, 0), "inspection"),
            )
            began, timeout = clock.now, clock.timeout(wait)
            happened = yield timeout | self.changed
            progress += (clock.now - began) / time
            if timeout not in happened:
                continue
            if event == "wear":
                state, progress = state + 1, 0.0
                continue
            outage = (
                actions.corrective_replacement if event == "failure" else actions.inspection
            ).duration
            if event == "inspection" and state == 1:
                outage += actions.repair.duration
                helps, fails = (rules(min(repairs, 6)) for rules in self.likelihoods)
                progress *= self.rng.random() >= helps / (helps + fails)
                repairs += 1
            elif event == "failure" or state == 2:
                outage += actions.preventive_replacement.duration * (event == "inspection")
                state, progress, repairs = 0, 0.0, 0
            self.down += min(outage, self.study.mission - clock.now)
            yield clock.timeout(outage)
            due = clock.now + interval


def unavailabilities(study: Study, interval: float, trials: int) -> Floats:
    """One for each history."""
    breaker = Breaker(study)
    return np.array([breaker.unavailability(interval) for _ in range(trials)])
