"""A slow, literal simulator that visits every event: the kernel's second opinion."""

import math
import random
from collections import Counter
from functools import cache

from wearwise.study.systems import ageing_system, repair_system


def draw(distribution, rng):
    match distribution.kind:
        case "uniform":
            return rng.uniform(distribution.low, distribution.high)
        case "triangular":
            return rng.triangular(distribution.low, distribution.high, distribution.mode)
        case "discrete":
            return rng.choices(distribution.values, distribution.weights)[0]
        case "normal":
            return rng.gauss(distribution.mean, distribution.sd)
    variance = math.log(1 + (distribution.sd / distribution.mean) ** 2)
    return rng.lognormvariate(math.log(distribution.mean) - variance / 2, math.sqrt(variance))


def changes(process, rng):
    """Each value, with the time until which it holds."""
    until = 0
    while process.kind == "random":
        until += rng.expovariate(1 / process.mean_time_between_changes)
        yield draw(process.distribution, rng), until
    while process.kind == "cycle":
        for step in process.steps:
            until += step.duration
            yield step.value, until
    yield process.value, math.inf


class EventLoop:
    def __init__(self, study):
        self.study, self.rng = study, random.Random(7)
        self.names = [state.name for state in study.states]
        self.ageing = ageing_system(study)
        self.repair = cache(lambda name: repair_system(study, name))

    def outcome(self, state, repairs):
        if not any(rule.state == self.names[state] for rule in self.study.repair.rules):
            return None
        system, outcomes = self.repair(self.names[state])
        values = {
            factor.name: repairs
            if factor.source.kind == "repair_count"
            else draw(factor.source.distribution, self.rng)
            for factor in self.study.repair.factors
        }
        weights = [0 if math.isnan(value) else value for value in system.infer(values).values()]
        return self.rng.choices(outcomes, weights)[0]

    def history(self, interval):
        study, rng, totals = self.study, self.rng, Counter()
        paths = {factor.name: changes(factor.process, rng) for factor in study.factors}
        present = {name: next(path) for name, path in paths.items()}
        now, due, state, progress, repairs = 0, interval, 0, 0, 0
        while now < study.mission:
            for name, path in paths.items():
                while present[name][1] <= now:
                    present[name] = next(path)
            times = self.ageing.infer({name: value for name, (value, _) in present.items()})
            time, rate = times.get(self.names[state], math.inf), study.states[state].failure_rate
            when, _, event = min(
                (study.mission, 0, "end"),
                (now + (1 - progress) * time, 1, "state"),
                (min((until for _, until in present.values()), default=math.inf), 2, "factor"),
                (now + rng.expovariate(rate) if rate else math.inf, 3, "failure"),
                (due, 4, "inspection"),
            )
            progress, now = progress + (when - now) / time, when
            causes = []
            if event == "state":
                state, progress = state + 1, 0
            elif event == "failure":
                causes = ["corrective_replacement"]
            elif event == "inspection":
                seen = max(state - (rng.random() < study.miss_probability), 0)
                action = study.states[seen].action
                if action == "repair" and repairs == study.replace_after_repairs:
                    action = "replace"
                follows = {"none": [], "repair": ["repair"], "replace": ["preventive_replacement"]}
                causes = ["inspection", *follows[action]]
            for cause in causes:
                outage = getattr(study.actions, cause)
                down = min(outage.duration, study.mission - now)
                now += down
                totals["unavailability"] += down / study.mission
                totals["cost"] += outage.cost + down * study.downtime_cost
                if cause == "repair":
                    totals["repairs"] += 1
                    if outcome := self.outcome(state, repairs):
                        state, progress = self.names.index(outcome), 0
                    repairs += 1
                elif cause != "inspection":
                    totals["failures" if event == "failure" else "replacements"] += 1
                    state, progress, repairs = 0, 0, 0
                restart = study.schedule == "restart"
                due = now + interval if restart else (now // interval + 1) * interval
        return totals
