import math
from datetime import date

import numpy as np
import pytest

from tests.wearwise.workplan.fleets import CLOCK, MONTH, alone, planned, pump, study, unit
from wearwise.advice.plannable import plannable_intervals
from wearwise.clock import Clock
from wearwise.formatting import calendar_time
from wearwise.workplan import wording
from wearwise.workplan.frequency import frequency_of
from wearwise.workplan.timeline import place


def next_of(regime, *events, **options):
    [plan] = planned(regime, unit(*events, modes=len(regime.duties), **options)).units
    return wording.when_text(regime, plan.next), wording.work_text(regime, plan, plan.visit)


def test_six_months_are_those_of_the_calendar():
    assert next_of(alone(study()), ("2024-03-15", 0)) == ("15 Sep 2024", "Inspect")
    assert next_of(alone(study()), ("2023-08-31", 0)) == ("29 Feb 2024", "Inspect")


def test_a_failure_restarts_the_wait_but_a_meter_reading_does_not():
    events = ("2024-01-10", 0), ("2024-03-01", "failure"), ("2024-05-01", "in_service")
    assert next_of(alone(study()), *events)[0] == "1 Sep 2024"


@pytest.mark.parametrize(
    ("last", "due"),
    [
        (("2024-02-10", 0), "1 Jul 2024"),  # late
        (("2023-12-10", 0), "1 Jul 2024"),  # a little early
        (("2023-10-01", 0), "1 Jan 2024"),  # too early to count
        (("2024-05-01", "failure"), "1 Jul 2024"),
    ],
)
def test_fixed_dates_do_not_move(last, due):
    regime = alone(study(schedule="calendar"))
    assert next_of(regime, ("2020-01-01", "installed"), last)[0] == due


def test_the_wait_follows_the_finding_and_the_first_wait_a_renewal():
    regime = alone(study(factors=(1, 0.5, 1), first_interval_factor=2))
    assert next_of(regime, ("2024-05-01", 0))[0] == "1 Nov 2024"
    assert next_of(regime, ("2024-05-01", 1))[0] == "1 Aug 2024"
    assert next_of(regime, ("2024-05-01", "replacement"), ("2024-05-01", 2))[0] == "1 May 2025"


def test_the_age_limit_comes_before_an_inspection_and_repairs_do_not_reset_it():
    regime = alone(study(replace_at_age=24 * MONTH))
    later = ("2024-02-01", 1), ("2024-02-01", "repair")
    assert next_of(regime, ("2022-08-01", "installed"), *later) == (
        "1 Aug 2024",
        "Replace: age limit",
    )
    assert next_of(regime, ("2022-08-01", 0), *later)[1] == "Replace: age limit, at the latest"


def test_work_that_a_finding_calls_for_is_due_until_it_is_recorded():
    regime, found = alone(study(repairs=True, replace_after_repairs=1)), ("2024-05-01", 1)
    assert next_of(regime, found) == ("1 May 2024", "Repair: found “S1”")
    assert next_of(regime, found, ("2024-05-03", "repair")) == ("3 Nov 2024", "Inspect")
    assert next_of(regime, ("2024-01-01", "repair"), found)[1] == "Replace: found “S1”"


def test_a_group_has_its_own_interval():
    regime = alone(study(), wet=2)
    assert next_of(regime, ("2024-05-01", 0), group="wet")[0] == "1 Jul 2024"
    assert next_of(regime, ("2024-05-01", 0), group="dry")[0] == "1 Nov 2024"


def test_an_assets_modes_fall_due_together_whatever_their_studies_say():
    regime, new = pump(study(factors=(3, 1, 1)), study()), ("2023-07-01", "installed")
    assert next_of(regime, new) == ("1 Jan 2024", "Inspect Leak")
    assert next_of(regime, new, ("2024-01-03", 0)) == ("1 Jul 2024", "Inspect Leak")
    [plan] = planned(regime, unit(new, ("2024-01-03", 0), modes=2)).units
    assert plan.tasks[1].day == date(2025, 1, 1)


def test_hours_get_no_date_until_a_reading_has_one():
    regime, seen = alone(study()), (10_000, 0)
    assert next_of(regime, seen)[0] == "At 14,320 h"
    # 3,600 h remain, which is 152.2 days at 8,640 h a year.
    assert next_of(regime, seen, (("2024-05-01", 10_720), "in_service"))[0] == "30 Sep 2024"


def test_a_date_is_placed_between_readings_but_never_among_undated_ones():
    nan = np.nan
    days, meters = np.array([nan, 5, 100, 150, 200, 210]), np.array([50, nan, 1000, nan, 1400, nan])
    assert place(days, meters, 10)[1] == pytest.approx(
        [50, nan, 1000, 1200, 1400, 1500], nan_ok=True
    )
    # This unit ran far less than its calendar says, and a meter is never below 0.
    times = place(np.array([0.0, 500, 1000]), np.array([nan, nan, 100]), 10)[1]
    assert times == pytest.approx([0, 50, 100], abs=1e-3) and times[0] > 0


def test_the_chance_of_failing_is_the_closed_form_and_modes_are_in_series():
    even = study(rates=(1e-4, 1e-4, 1e-4))
    hours = (date(2024, 11, 1) - date(2024, 6, 1)).days * 8640 / 365.25
    [one] = planned(alone(even), unit(("2024-05-01", 0))).units
    [two] = planned(pump(even, even), unit(("2024-05-01", "installed"), modes=2)).units
    assert one.risk == pytest.approx(1 - math.exp(-1e-4 * hours), rel=1e-3)
    assert two.risk == pytest.approx(1 - math.exp(-2e-4 * hours), rel=1e-3)


def test_the_overdue_come_first_and_then_the_riskiest():
    units = [
        unit(("2024-05-01", "installed"), tag="new"),
        unit(("2024-05-01", 1), tag="worn"),
        unit(tag="never seen"),
        unit(("2023-11-01", "installed"), tag="late"),
    ]
    plans = sorted(planned(alone(study()), *units).units, key=lambda each: each.urgency)
    assert [each.unit.tag for each in plans] == ["late", "never seen", "worn", "new"]
    assert wording.risk_text(alone(study()), plans[0]).endswith("in 30 days")


def test_running_to_failure_has_nothing_due():
    [plan] = planned(alone(study(), None), unit(("2020-01-01", 1))).units
    assert plan.next is None and not plan.overdue and plan.risk > 0


@pytest.mark.parametrize("clock", [CLOCK, Clock(), Clock(hours_per_day=16, days_per_month=26)])
def test_a_frequency_says_what_the_advice_says(clock):
    for interval in plannable_intervals(clock, 20 * clock.year):
        said, frequency = calendar_time(interval, clock), frequency_of(interval, clock)
        if said.removesuffix("s").endswith(("week", "month", "year")) and "about" not in said:
            assert (str(frequency), frequency.exact) == (said, True)


def test_any_other_interval_is_rounded_down_to_days():
    assert frequency_of(1000, CLOCK) == (42, "days", False)
    assert frequency_of(3 * 8, Clock()) == (4, "days", False)  # three of five working days
    assert frequency_of(4, CLOCK) == (1, "days", False)
    assert frequency_of(8640, CLOCK.model_copy(update={"kind": "operations"})) == (
        1,
        "years",
        False,
    )


@pytest.mark.parametrize(
    ("later", "work", "state", "assumed"),
    [(1, "Replace: found “S2”", "S2", "misreading"), (0, "Inspect", "S0", "nobody recorded")],
)
def test_the_work_and_the_forecast_judge_a_better_finding_alike(later, work, state, assumed):
    regime = alone(study(repairs=True))
    [plan] = planned(regime, unit(("2024-05-20", 2), ("2024-05-30", later))).units
    assert wording.work_text(regime, plan, plan.visit) == work
    assert wording.state_text(regime, plan).startswith(state)
    assert assumed in wording.doubts(regime, plan)[0]


def test_what_was_last_seen_names_a_repair_and_a_failure():
    regime = alone(study(repairs=True))
    units = (
        unit(("2024-05-20", 1), ("2024-05-20", "repair")),
        unit(("2024-05-20", "failure"), tag="B"),
    )
    assert [wording.last_seen_text(regime, each) for each in planned(regime, *units).units] == [
        "Repaired, 20 May 2024",
        "Failed and replaced, 20 May 2024",
    ]


@pytest.mark.parametrize("event", ["replacement", "repair"])
def test_work_that_holds_its_own_finding_counts_as_the_inspection(event):
    facts = unit(("2022-05-04", "installed"), ("2024-05-03", event), modes=2)
    facts.records[0][1] = facts.records[0][1]._replace(state=1)
    [plan] = planned(pump(study(repairs=True), study()), facts).units
    assert [task.day for task in plan.tasks] == [date(2024, 11, 4), date(2025, 5, 4)]
    [paced] = planned(alone(study(factors=(1, 0.5, 1))), facts).units
    assert paced.next.day == (date(2024, 8, 3) if event == "repair" else date(2024, 11, 3))


def test_a_pools_chance_is_its_experts_chances_by_weight():
    own, other = study(rates=(1e-5,) * 3), study(rates=(3e-4,) * 3)
    states = [{"name": each.name, "failure_rate": each.failure_rate} for each in other.states]
    opinion = other.model_dump(include={"ageing": {"range", "sets", "rules"}}, by_alias=True)
    pool = {
        "own_name": "A",
        "own_weight": 3,
        "opinions": [opinion | {"name": "B", "weight": 1, "states": states}],
    }
    pooled = type(own).model_validate(own.model_dump(by_alias=True) | {"pool": pool})
    fleets = [planned(alone(each), unit(("2024-05-01", 0))) for each in (own, other, pooled)]
    first, second, both = (each.units[0].risk for each in fleets)
    assert both == pytest.approx(0.75 * first + 0.25 * second)


def test_a_hidden_failure_is_a_state_and_is_tested_for():
    regime = alone(study(rates=(1e-4,) * 3, hidden_failures=True))
    [plan] = planned(regime, unit(("2022-06-01", "installed"))).units
    assert plan.chances[0][-1] == pytest.approx(1 - math.exp(-1e-4 * 2 * 8640), rel=0.01)
    assert sum(plan.chances[0]) == pytest.approx(1)
    assert wording.state_text(regime, plan) == "Failed, unnoticed (82 %)"
    assert wording.work_text(regime, plan, plan.visit) == "Test"
    assert wording.instructions(regime) == [
        "Test every 6 months (4,320 working hours)",
        "Replace when “S2”",
    ]
