from datetime import date

import numpy as np
import pytest

from tests.wearwise.montecarlo.builders import assert_near, chain
from tests.wearwise.workplan.fleets import CLOCK, MONTH, alone, planned, pump, study, unit
from wearwise.advice.readings import Readings
from wearwise.montecarlo.component import COUNTS, RUNNING
from wearwise.montecarlo.model import Model
from wearwise.workplan import budget, project, report
from wearwise.workplan.kernel import COST, FAILURES, INSPECTIONS, LOST_OUTPUT, REPAIRS, SPARES
from wearwise.workplan.rules import READINGS
from wearwise.workplan.status import Status
from wearwise.workplan.years import HISTORIES, YEARS, Years, coming_years

NEW = ("2024-06-01", "installed")


def years_of(regime, *units):
    return coming_years(regime, planned(regime, *units)).totals.astype(float)


@pytest.mark.parametrize(
    "fields",
    [
        {"factors": (1, 0.25, 1), "first_interval_factor": 2, "miss_probability": 0.2},
        {"schedule": "calendar", "replace_at_age": 10_000},
        {"hidden_failures": True, "repairs": True, "replace_after_repairs": 1},
    ],
)
def test_a_new_units_years_are_those_of_the_studys_own_simulation(fields):
    of = study(**fields)
    model = Model(of)
    readings, horizon = Readings(model, READINGS, 1), YEARS * float(CLOCK.year)
    [(_, conditions)] = model.batches(1, range(40), horizon)
    components = (
        readings.component(model.component, n)._replace(mission=horizon) for n in range(READINGS)
    )
    sums = sum(
        model.totals(c, conditions, [5 * MONTH + 50], 1, 40 * n) for n, c in enumerate(components)
    )
    looks, repairs, planned_ones, failures = sums[0, COUNTS : COUNTS + RUNNING] / (40 * READINGS)
    regime = alone(of, 5 + 50 / MONTH)
    totals = years_of(regime, unit((("2024-06-01", 0), "installed"))).sum(axis=1)
    for column, expected in (
        (INSPECTIONS, looks),
        (REPAIRS, repairs),
        (SPARES, planned_ones + failures),
    ):
        # Both are simulated. The first stay here has no doubt about it, which 1 % allows for.
        error = totals[:, column].std() * (1.5 / HISTORIES) ** 0.5
        assert abs(totals[:, column].mean() - expected) <= 4.5 * error + 0.01 * expected


def test_a_worn_fleet_needs_its_spares_sooner_than_a_new_one():
    regime = alone(study(), 3)
    worn, new = years_of(regime, unit(("2024-05-01", 1))), years_of(regime, unit(NEW))
    assert worn[:, 0, SPARES].mean() > 0.95 and new[:, 0, SPARES].mean() < 0.25


def test_an_asset_pays_each_stop_once_and_fails_at_its_modes_rates():
    sure = {"failure_rate_low": 1e-4, "failure_rate_high": 1e-4}
    plain = chain([1e-4], clock=CLOCK)
    free = {"duration": 0, "cost": 0}
    actions = {"inspection": free, "corrective_replacement": free}
    mode = type(plain).model_validate(
        plain.model_dump() | {"states": [plain.states[0].model_dump() | sure], "actions": actions}
    )
    regime = pump(mode, mode, stop={"duration": 1e-3, "cost": 20}, downtime_cost=30_000)
    totals = years_of(regime, unit(("2024-03-01", "installed"), modes=2))
    assert (totals[..., INSPECTIONS] == 2).all() and totals[..., COST] == pytest.approx(100)
    assert totals[..., LOST_OUTPUT] == pytest.approx(60)
    for failures in (totals[..., FAILURES] / 2, totals[..., SPARES], totals[..., SPARES + 1]):
        assert_near(failures.mean(), (0.864 / failures.size) ** 0.5, 0.864)


def test_modes_of_one_part_share_their_spare():
    wears = study(rates=(0, 0, 0))
    apart, together = (
        years_of(pump(wears, wears, parts), unit(NEW, modes=2))[..., SPARES:]
        .sum(axis=(1, 2))
        .mean()
        for parts in (("Seal", "Bearing"), ("Cartridge", "Cartridge"))
    )
    assert together < 0.7 * apart


def test_currencies_are_never_added_but_counts_are():
    def item(currency, amount):
        years = Years(np.full((HISTORIES, YEARS, SPARES + 1), amount), [""], 0)
        return project.Item(
            "X", Status("advised"), currency=currency, cost=amount, saving=1, years=years
        )

    plan = project.ProjectPlan(
        "Works", date(2024, 2, 29), [item("EUR", 10), item("USD", 7), item("EUR", 20)]
    )
    [table] = budget.years_blocks(plan)
    assert dict(zip(table.headings, table.texts()[0], strict=True)) == {
        "Year": "To 27 Feb 2025",
        **dict.fromkeys(["Inspection visits", "Repairs", "Spares", "Failures"], "37"),
        "Cost (EUR)": "30",
        "Cost (USD)": "7",
    }
    figures = [each.value for row in report.summary(plan) for each in row.items]
    assert figures[:4] == ["30 EUR", "2 EUR", "7 USD", "1 USD"]
