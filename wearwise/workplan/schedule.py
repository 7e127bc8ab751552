"""What falls due next for one unit, and when."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from wearwise.clock import Clock
from wearwise.inspections import UnitRecord
from wearwise.study.schema import Study
from wearwise.workplan.frequency import Frequency, frequency_of
from wearwise.workplan.regime import Regime, UnitFacts
from wearwise.workplan.timeline import Timeline

Work = Literal["repair", "replace", "retire", "inspect"]
"""A repair or replacement that a finding calls for, a replacement at the age limit, or a look."""

EARLY = 0.25
"""On fixed dates, a visit that is early by up to this share of the interval counts."""
_RENEWALS = ("installed", "replacement", "failure")
# Of events at one instant, the finding comes first and then what was done about it.
_ORDER = {"inspection": 0, "repair": 1, "failure": 2, "replacement": 2, "installed": -1}
_LAST_DAY = date(9000, 1, 1).toordinal()


class Task(NamedTuple):
    """One piece of work on one unit."""

    time: float
    """On the unit's own axis, in the clock's unit."""
    work: Work
    duty: int
    day: date | None
    """None where the unit has no dates."""


@dataclass
class Past:
    """What one duty's records say about the component that is fitted now."""

    origin: float = math.nan
    """The time of the unit's first record, from which fixed dates are counted."""
    born: float = math.nan
    """When it was fitted or, failing that, first seen."""
    age_known: bool = False
    outage: float = math.nan
    """The time of the last inspection, repair or renewal."""
    inspected: float = -math.inf
    found: int | None = None
    """The state that its last inspection found."""
    worst: tuple[int, float] | None = None
    """The worst state found since the last repair or renewal, and when it was last found."""
    assumed: Literal["", "misreading", "repair"] = ""
    """Why `found` is better than `worst`, as the forecast has it."""
    after_failure: bool = False
    attended: bool = False
    """Whether a repair has followed that inspection."""
    repairs: int = 0

    @property
    def has_improved(self) -> bool:
        return self.worst is not None and self.found is not None and self.found < self.worst[0]

    @property
    def believed(self) -> tuple[int, float] | None:
        """The finding that the plan goes by, and its time."""
        if self.assumed == "misreading":
            return self.worst
        return None if self.found is None else (self.found, self.inspected)


def past_of(records: Sequence[UnitRecord]) -> Past:
    past = Past()
    if not records:
        return past
    ordered = sorted(records, key=lambda each: (each.time, _ORDER.get(each.event, 3)))
    past.origin = past.born = ordered[0].time
    past.age_known = past.born == 0
    for each in ordered:
        if each.event == "in_service":
            continue
        past.outage = each.time
        # One record may hold both a finding and what was done about it.
        if each.event == "inspection" or each.state is not None:
            past.inspected, past.found, past.attended = each.time, each.state, False
            if each.state is not None and each.state >= (past.worst or (0,))[0]:
                past.worst = each.state, each.time
        if each.event in _RENEWALS:
            past.born, past.age_known, past.found, past.repairs = each.time, True, None, 0
            past.worst, past.attended, past.after_failure = None, False, each.event == "failure"
        elif each.event == "repair":
            past.worst, past.attended, past.repairs = None, True, past.repairs + 1
    return past


def tasks_of(
    regime: Regime, unit: UnitFacts, pasts: Sequence[Past], now: float, today: date
) -> list[Task]:
    """Each duty's next inspection, with any repair or replacement that is called for, by time."""
    tasks, line = [], unit.timeline
    for index, (duty, past) in enumerate(zip(regime.duties, pasts, strict=True)):
        study, interval = duty.study, duty.interval_of(unit.group)
        if line is None or math.isnan(past.outage):
            # Nobody has seen it yet, so there is nothing to count from.
            tasks += [Task(now, "inspect", index, today)] if interval else []
            continue
        if (finding := past.believed) and (work := _called_for(study, past, finding[0])):
            tasks.append(Task(finding[1], work, index, day_at(line, finding[1])))
        if study.replace_at_age and regime.decided:
            time, day = _later(line, past.born, study.replace_at_age, 1, study.clock)
            tasks.append(Task(time, "retire", index, day))
        if interval:
            if regime.on_calendar(duty):
                start, step = past.origin, regime.step(interval)
                slots = _last_slot(line, past, step, study.clock) + round(interval / step)
                interval = step
            else:
                start, slots, interval = past.outage, 1, interval * _factor(study, past)
            time, day = _later(line, start, interval, slots, study.clock)
            tasks.append(Task(time, "inspect", index, day))
    return sorted(tasks, key=lambda task: (task.time, task.work == "inspect", task.duty))


def _called_for(study: Study, past: Past, state: int) -> Work | None:
    """What the study does about the last finding, unless the records show it done."""
    if past.attended:
        return None
    action, most = study.states[state].action, study.replace_after_repairs
    if action == "repair" and most is not None and past.repairs >= most:
        return "replace"
    return None if action == "none" else action


def _factor(study: Study, past: Past) -> float:
    if finding := past.believed:
        return study.states[finding[0]].interval_factor
    is_new = past.age_known and past.inspected <= past.born
    return (study.first_interval_factor or study.states[0].interval_factor) if is_new else 1


def _last_slot(line: Timeline, past: Past, interval: float, clock: Clock) -> int:
    frequency = _frequency(line, interval, clock)
    step = frequency.days * line.pace if frequency else interval
    covered = past.outage + EARLY * step - past.origin
    return math.floor(covered / step + 1e-9)


def _later(
    line: Timeline, start: float, length: float, times: int, clock: Clock
) -> tuple[float, date | None]:
    """So many lengths after `start`. Without a meter, "6 months" are those of the calendar."""
    frequency, first = _frequency(line, length, clock), day_at(line, start)
    if frequency and first and first.toordinal() + times * frequency.days < _LAST_DAY:
        day = frequency.after(first, times)
        return line.time_on(day.toordinal()), day
    time = start + times * length
    return time, day_at(line, time)


def _frequency(line: Timeline, length: float, clock: Clock) -> Frequency | None:
    return None if line.metered else _known_frequency(length, clock)


_known_frequency = lru_cache(maxsize=256)(frequency_of)


def day_at(line: Timeline, time: float) -> date | None:
    if not line.is_dated:
        return None
    return date.fromordinal(int(min(max(line.day_at(time) + 1e-6, 1), _LAST_DAY)))
