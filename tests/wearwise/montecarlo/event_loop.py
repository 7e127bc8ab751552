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
        first = study.first_interval_factor or study.states[0].interval_factor
        now, due, state, progress, repairs = 0, first * interval, 0, 0, 0
        age, failed_at, length = 0, None, self.stay(0)

        def worth(time):
            return (1 + study.discount_rate) ** (-time / study.clock.year)

        while now < study.mission:
            for name, path in paths.items():
                while present[name][1] <= now:
                    present[name] = next(path)
            times = self.ageing.infer({name: value for name, (value, _) in present.items()})
            time, rate = times.get(self.names[state], math.inf), study.states[state].failure_rate
            if failed_at is not None:
                time, rate = math.inf, 0
            when, _, event = min(
                (study.mission, 0, "end"),
                (now + (length - progress) * time, 1, "state"),
                (min((until for _, until in present.values()), default=math.inf), 2, "factor"),
                (now + rng.expovariate(rate) if rate else math.inf, 3, "failure"),
                (now + (study.replace_at_age or math.inf) - age, 4, "age"),
                (due, 5, "inspection"),
            )
            if failed_at is not None:
                totals["unavailability"] += (when - now) / study.mission
                totals["cost"] += (when - now) * study.downtime_cost * worth(failed_at)
            progress, age, now = progress + (when - now) / time, age + when - now, when
            causes, seen = [], state
            if event == "state":
                state, progress, length = state + 1, 0, self.stay(state + 1)
            elif event == "failure":
                totals["failures"] += 1
                failed_at = now
                causes = [] if study.hidden_failures else ["corrective_replacement"]
            elif event in ("age", "inspection") and failed_at is not None:
                causes = ["inspection"] * (event == "inspection") + ["corrective_replacement"]
            elif event == "age":
                causes = ["preventive_replacement"]
            elif event == "inspection":
                seen = max(state - (rng.random() < study.miss_probability), 0)
                action = study.states[seen].action
                if action == "repair" and repairs == study.replace_after_repairs:
                    action = "replace"
                follows = {"none": [], "repair": ["repair"], "replace": ["preventive_replacement"]}
                causes = ["inspection", *follows[action]]
            for cause in causes:
                duration, cost = self.outage(cause, study.states[seen])
                down = min(duration, study.mission - now)
                now += down
                totals["unavailability"] += down / study.mission
                totals["cost"] += (cost + down * study.downtime_cost) * worth(when)
                factor = study.states[seen].interval_factor
                if cause == "repair":
                    totals["repairs"] += 1
                    if outcome := self.outcome(state, repairs):
                        state, progress = self.names.index(outcome), 0
                        length = self.stay(state)
                    repairs += 1
                elif cause != "inspection":
                    totals["replacements"] += cause == "preventive_replacement"
                    state, progress, repairs, age, failed_at = 0, 0, 0, 0, None
                    factor, length = first, self.stay(0)
                restart = study.schedule == "restart"
                due = now + factor * interval if restart else (now // interval + 1) * interval
        return totals

    def stay(self, state):
        spread = self.study.states[state].spread
        return self.rng.gammavariate(spread**-2, spread**2) if spread else 1

    def outage(self, cause, state):
        usual = getattr(self.study.actions, cause)
        own = (state.repair_duration, state.repair_cost) if cause == "repair" else (None, None)
        pairs = zip(own, (usual.duration, usual.cost), strict=True)
        return [common if given is None else given for given, common in pairs]
