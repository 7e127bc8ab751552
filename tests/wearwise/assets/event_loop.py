"""An asset simulated event by event, in plain Python, as a second opinion on the compiled walk.

It shares no code with the library, and reads only what `builders.study` writes.
"""

import math
import random


class Mode:
    def __init__(self, entry, chance):
        self.part, self.study, self.chance = entry["part"], entry["study"], chance
        self.renew()

    def renew(self):
        self.failed_at, self.age = None, 0
        self.begin(0)

    def begin(self, state):
        self.state, spread = state, self.study["states"][state].get("spread")
        self.left = self.chance.gammavariate(spread**-2, spread**2) if spread else 1

    def speed(self, load):
        ageing = self.study["ageing"]
        for rule in ageing["rules"]:
            if rule["state"] == f"S{self.state}" and rule["if"].get("Load", load) == load:
                return 0 if self.failed_at else 1 / ageing["sets"][rule["then"]][1]
        return 0

    def waits(self, load):
        speed, rate = self.speed(load), self.study["states"][self.state]["failure_rate"]
        if speed:
            yield self.left / speed, "worse"
        if rate and not self.failed_at:
            yield self.chance.expovariate(rate), "fails"
        yield self.study.get("replace_at_age", math.inf) - self.age, "too old"

    def call(self):
        if self.failed_at:
            return "corrective_replacement"
        action = self.study["states"][self.state]["action"]
        return {"none": None, "repair": "repair", "replace": "preventive_replacement"}[action]


class History:
    """Its `figures` are the unavailability, cost, failures and share of time failed unnoticed."""

    def __init__(self, asset, base, every, seed):
        self.asset, self.chance = asset, random.Random(seed)
        self.modes = [Mode(entry, self.chance) for entry in asset["modes"]]
        self.now = self.downtime = self.cost = self.failures = self.hidden = 0
        self.load_until, mission, stop = 0, asset["mission"], 1
        while True:
            while stop * base <= self.now or not any(n and stop % n == 0 for n in every):
                stop += 1
            event, mode = self.run_until(min(stop * base, mission))
            if self.now >= mission:
                break
            if event == "stop":
                due = [m for m, n in zip(self.modes, every, strict=True) if n and stop % n == 0]
                self.stop(due)
            elif event == "too old" or not mode.study.get("hidden_failures"):
                cause = "corrective_replacement" if mode.failed_at else "preventive_replacement"
                self.replace(mode.part)
                self.stand_still(**mode.study["actions"][cause])
        for mode in self.modes:
            self.notice(mode)
        self.figures = self.downtime / mission, self.cost, self.failures, self.hidden / mission

    def run_until(self, time):
        while True:
            while self.load_until <= self.now:
                self.load = self.chance.choice(["Low", "High"])
                self.load_until += self.chance.expovariate(1 / 6000)
            events = [(w, event, m) for m in self.modes for w, event in m.waits(self.load)]
            events += [(self.load_until - self.now, "load", None), (time - self.now, "stop", None)]
            wait, event, mode = min(events, key=lambda each: each[0])
            self.now = {"stop": time, "load": self.load_until}.get(event, self.now + wait)
            for each in self.modes:
                each.left -= each.speed(self.load) * wait
                each.age += wait
            if event == "worse":
                mode.begin(mode.state + 1)
            elif event != "load":
                if event == "fails":
                    mode.failed_at, self.failures = self.now, self.failures + 1
                return event, mode

    def stop(self, due):
        hours, cost = [], self.asset["stop"]["cost"]
        for part in dict.fromkeys(mode.part for mode in due):
            own = [mode for mode in due if mode.part == part]
            work = [mode.study["actions"]["inspection"] for mode in own]
            replacing = [mode for mode in own if mode.call() not in (None, "repair")]
            if replacing:
                work.append(replacing[0].study["actions"][replacing[0].call()])
                self.replace(part)
            else:
                for mode in (mode for mode in own if mode.call()):
                    work.append(mode.study["actions"]["repair"])
                    if self.chance.random() < 0.75:
                        mode.begin(0)
            hours.append(sum(each["duration"] for each in work))
            cost += sum(each["cost"] for each in work)
        together = max if self.asset.get("work") == "at_once" else sum
        self.stand_still(self.asset["stop"]["duration"] + together(hours), cost)

    def replace(self, part):
        for mode in self.modes:
            if mode.part == part:
                self.notice(mode)
                mode.renew()

    def notice(self, mode):
        if mode.failed_at:
            self.hidden += self.now - mode.failed_at
            price = mode.study.get("downtime_cost", 0) * self.worth(mode.failed_at)
            self.cost += (self.now - mode.failed_at) * price

    def stand_still(self, duration, cost):
        hours = min(duration, self.asset["mission"] - self.now)
        self.cost += (cost + hours * self.asset["downtime_cost"]) * self.worth(self.now)
        self.downtime += hours
        self.now = min(self.now + duration, self.asset["mission"])

    def worth(self, time):
        return (1 + self.modes[0].study.get("discount_rate", 0)) ** (-time / 8640)
