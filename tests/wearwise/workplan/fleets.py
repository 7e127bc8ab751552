"""Small fleets for the plan's tests. The plant runs 360 days a year, so a month is 720 h."""

from datetime import date

import numpy as np

from tests.wearwise.montecarlo.builders import chain
from wearwise.assets.schema import Asset
from wearwise.clock import Clock
from wearwise.inspections import UnitRecord
from wearwise.workplan.due import forecast, schedule_fleet
from wearwise.workplan.regime import Duty, Regime, UnitFacts
from wearwise.workplan.timeline import pace_of, place

CLOCK = Clock(hours_per_day=24, days_per_month=30, months_per_year=12)
MONTH, TODAY = 720, date(2024, 6, 1)


def study(rates=(0, 1e-5, 1e-3), factors=(), **fields):
    actions = (
        ["none", "repair", "replace"]
        if fields.pop("repairs", False)
        else ["none", "none", "replace"]
    )
    plain = chain(rates, (8000, 4000), actions, 100_000, clock=CLOCK, **fields)
    paced = zip(plain.states, factors or (1, 1, 1), strict=True)
    states = tuple(state.model_copy(update={"interval_factor": each}) for state, each in paced)
    return plain.model_copy(update={"states": states})


def unit(*events, tag="A", group="", modes=1):
    """Each event is (when, event or state), where `when` is a date, a meter reading or both."""
    if not events:
        return UnitFacts(tag, group)
    whens = [when if isinstance(when, tuple) else (when,) for when, _ in events]
    days = [
        next((date.fromisoformat(x).toordinal() for x in w if isinstance(x, str)), None)
        for w in whens
    ]
    meters = [next((x for x in w if not isinstance(x, str)), None) for w in whens]
    line, times = place(np.array(days, float), np.array(meters, float), pace_of(CLOCK))
    records = [
        UnitRecord(tag, time, what) if isinstance(what, str) else UnitRecord(tag, time, state=what)
        for time, (_, what) in zip(times.tolist(), events, strict=True)
    ]
    return UnitFacts(tag, group, [records] * modes, line)


def alone(of, months=6, **groups):
    by_group = {name: each * MONTH for name, each in groups.items()}
    return Regime("Bearing", [Duty(of, months and months * MONTH, by_group)])


def pump(seal, bearing, parts=("Seal", "Bearing"), **fields):
    asset = Asset(name="Pump", mission=1, modes=(), **fields)
    duties = [
        Duty(seal, 6 * MONTH, part=parts[0], name="Leak"),
        Duty(bearing, 12 * MONTH, part=parts[1], name="Spalling"),
    ]
    return Regime("Pump", duties, asset)


def planned(regime, *units):
    return forecast(schedule_fleet(regime, units, TODAY))
