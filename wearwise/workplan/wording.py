"""A unit's plan in words, for pages and files alike."""

import math
from collections.abc import Sequence
from datetime import date

from wearwise.clock import Clock
from wearwise.formatting import calendar_time, clock_time, every, listing, percent
from wearwise.workplan.due import SOON, FleetPlan, UnitPlan
from wearwise.workplan.regime import Duty, Regime
from wearwise.workplan.schedule import Task, day_at


def day_text(day: date) -> str:
    return f"{day.day} {day:%b} {day.year}"


def chance_text(chance: float) -> str:
    """No forecast is sure enough for "0 %" or "100 %"."""
    if chance < 0.001:
        return "under 0.1 %"
    return "over 99 %" if chance > 0.99 else percent(chance, 1 if chance < 0.1 else 2)


def risk_text(regime: Regime, plan: UnitPlan) -> str:
    if any(duty.study.hidden_failures for duty in regime.duties):
        until = "then" if plan.has_date_ahead else f"{SOON} days from now"
        return f"{chance_text(plan.risk)} failed by {until}, or already"
    return chance_text(plan.risk) + ("" if plan.has_date_ahead else f" in {SOON} days")


def likely_state(regime: Regime, plan: UnitPlan) -> tuple[int, int]:
    """The duty that has gone furthest through its states, and its likeliest state."""

    def progress(duty: int) -> float:
        chances = plan.chances[duty]
        return sum(n * chance for n, chance in enumerate(chances)) / max(len(chances) - 1, 1)

    duty = max(range(len(regime.duties)), key=progress)
    return duty, plan.chances[duty].index(max(plan.chances[duty]))


def state_text(regime: Regime, plan: UnitPlan) -> str:
    """Such as "Worn (72 %)". For an asset, it names the mode."""
    duty, state = likely_state(regime, plan)
    text = f"{regime.duties[duty].state_names[state]} ({chance_text(plan.chances[duty][state])})"
    return f"{regime.duties[duty].name}: {text}" if regime.asset else text


def when_text(regime: Regime, task: Task) -> str:
    """The date or, for a unit without dates, the meter reading."""
    return day_text(task.day) if task.day else f"At {meter_text(task.time, regime.clock)}"


def meter_text(time: float, clock: Clock) -> str:
    return clock_time(round(time) if time > 100 else time, clock, 12 if time > 100 else 3)


def work_text(regime: Regime, plan: UnitPlan, tasks: Sequence[Task]) -> str:
    """Such as "Inspect", or "Replace: found “Cracked”"."""
    texts = [_action_text(regime, plan, task) for task in tasks if task.work != "inspect"]
    renewed = {regime.duties[t.duty].part for t in tasks if t.work in ("replace", "retire")}
    looks = [
        t.duty for t in tasks if t.work == "inspect" and regime.duties[t.duty].part not in renewed
    ]
    if looks:
        names = listing(regime.duties[index].name for index in looks)
        texts.append(f"{regime.verb(looks)} {names}".rstrip())
    return "; ".join(texts)


def _action_text(regime: Regime, plan: UnitPlan, task: Task) -> str:
    duty, past = regime.duties[task.duty], plan.pasts[task.duty]
    verb = ("Repair" if task.work == "repair" else "Replace") + f" {duty.part}".rstrip()
    if task.work == "retire":
        return f"{verb}: age limit" + ("" if past.age_known else ", at the latest")
    assert past.believed is not None
    return f"{verb}: found “{duty.study.states[past.believed[0]].name}”"


def instructions(regime: Regime) -> list[str]:
    """What holds: a line for each of an asset's intervals, or for each group that has its own."""
    clock = regime.clock
    if regime.asset:
        names: dict[str, list[str]] = {}
        for duty in sorted(regime.duties, key=lambda duty: duty.interval or math.inf):
            names.setdefault(_instruction(duty, duty.interval), []).append(duty.name)
        return [f"{each}: {listing(names[each])}" for each in names]
    [duty] = regime.duties
    own = {name: each for name, each in duty.by_group.items() if each != duty.interval}
    lines = [_instruction(duty, duty.interval)]
    lines += [f"{_instruction(duty, each)} where {name}" for name, each in own.items()]
    for action in ("repair", "replace") if duty.interval or own else ():
        if states := [f"“{state.name}”" for state in duty.study.states if state.action == action]:
            lines.append(f"{action.capitalize()} when {listing(states, 'or')}")
    if age := duty.study.replace_at_age:
        lines.append(f"Replace at an age of {calendar_time(age, clock)}")
    return lines


def _instruction(duty: Duty, interval: float | None) -> str:
    if interval is None:
        return "No tests" if duty.study.hidden_failures else "Run to failure"
    return f"{duty.verb} {every(interval, duty.study.clock)}"


def last_seen_text(regime: Regime, plan: UnitPlan) -> str:
    """The last inspection, repair or renewal, such as "Worn, 3 Mar 2026"."""
    seen = [n for n, past in enumerate(plan.pasts) if not math.isnan(past.outage)]
    if not seen or plan.unit.timeline is None:
        return "Never"
    duty = max(seen, key=lambda n: (plan.pasts[n].outage, plan.pasts[n].found or 0))
    past = plan.pasts[duty]
    day = day_at(plan.unit.timeline, past.outage)
    when = day_text(day) if day else f"at {meter_text(past.outage, regime.clock)}"
    if day and plan.unit.timeline.is_estimate(past.outage):
        when = f"about {when}"
    if regime.asset:
        return when[0].upper() + when[1:]
    if past.attended:
        return f"Repaired, {when}"
    if past.found is not None:
        return f"{regime.duties[duty].study.states[past.found].name}, {when}"
    if past.age_known and past.outage == past.born:
        return f"{'Failed and replaced' if past.after_failure else 'New'}, {when}"
    return f"Inspected, {when}"


def doubts(regime: Regime, plan: UnitPlan) -> list[str]:
    """What was assumed of a finding that is better than an earlier one, with no repair between."""
    said = []
    for duty, past in zip(regime.duties, plan.pasts, strict=True):
        if past.assumed and past.worst and past.found is not None:
            better, worse = (duty.study.states[n].name for n in (past.found, past.worst[0]))
            taken = (
                f"“{better}” is taken to be a misreading, so the plan goes by “{worse}”"
                if past.assumed == "misreading"
                else f"the plan goes by “{better}”, as if after a repair that nobody recorded"
            )
            prefix = f"{duty.name}: " if regime.asset else ""
            said.append(f"{prefix}“{better}” came after “{worse}” with no repair between; {taken}.")
    return said


def forecast_notes(plan: FleetPlan) -> list[str]:
    """What the states, dates and chances rest on."""
    has_findings = any(past.found is not None for unit in plan.units for past in unit.pasts)
    paces = [each.note for each in plan.forecasters if has_findings]
    notes = list(dict.fromkeys(paces))
    if any(duty.study.pool for duty in plan.regime.duties):
        notes.append("States and chances are the experts’ own, averaged by their weights.")
    clock = plan.regime.clock
    if clock.kind == "operations" or any(
        u.unit.timeline and u.unit.timeline.metered for u in plan.units
    ):
        notes.append(
            f"After its last dated reading, each unit is taken to run "
            f"{meter_text(clock.year, clock)} a year, as the study’s calendar says."
        )
    return notes
