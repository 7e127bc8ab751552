import numpy as np
import pytest

from wearwise.errors import InputError
from wearwise.factorlog import columns_for, estimate, estimate_from
from wearwise.montecarlo.paths import factor_path
from wearwise.study.schema import Clock, Factor
from wearwise.tables import read_table

CLOCK = Clock()


@pytest.mark.parametrize(
    "distribution",
    [
        {"kind": "uniform", "low": 10, "high": 50},
        {"kind": "triangular", "low": 10, "mode": 10, "high": 50},
        {"kind": "normal", "mean": 30, "sd": 12},
        {"kind": "lognormal", "mean": 30, "sd": 20},
        {"kind": "discrete", "values": (10, 20, 40), "weights": (0.5, 0.3, 0.2)},
    ],
)
def test_a_known_process_is_recovered_from_uneven_readings(distribution):
    process = {"kind": "random", "mean_time_between_changes": 80, "distribution": distribution}
    factor = Factor(name="x", range=(-100, 900), sets={}, nominal=0, process=process)
    changes, values = factor_path(factor, 800_000)
    times = np.random.default_rng(1).uniform(0, 800_000, 40_000)
    readings = values[np.searchsorted(changes, times) - 1]
    found = estimate(times / CLOCK.year, readings, CLOCK).process
    assert found.mean_time_between_changes == pytest.approx(80, rel=0.08)
    assert found.distribution.kind == distribution["kind"]
    for key, value in found.distribution.model_dump(exclude={"kind"}).items():
        assert value == pytest.approx(distribution[key], rel=0.08)


def read(text):
    return estimate_from(read_table(text, columns_for("Load")), CLOCK)


def test_unrelated_readings_change_at_each_and_say_so():
    rows = [
        f"2024-03-{day:02},{6 + 12 * half}:00,{5 + 10 * half}"
        for day in range(1, 11)
        for half in (0, 1)
    ]
    found = read("\n".join(["Date,Time,Load", *rows]))
    assert found.process.mean_time_between_changes == pytest.approx(1600 / 365.25 / 2, rel=0.01)
    assert found.process.distribution.weights == (0.5, 0.5)
    assert "faster than the log can show" in found.notes[0]


def test_a_steady_log_is_a_constant():
    assert (
        read("day;kW\n" + "\n".join(f"1{n}.12.2024;7,5" for n in range(3, 9))).process.value == 7.5
    )


def test_too_few_readings_are_refused():
    with pytest.raises(InputError, match="5 different times"):
        read("date,load\n2024-01-01,3\n2024-01-02,4")


def test_a_loggers_gaps_are_left_out():
    rows = [f"2024-01-1{day},{'NaN' if day == 3 else day}" for day in range(7)]
    assert read("\n".join(["date,load", *rows])).readings == 6


def test_a_hole_in_the_log_is_named_and_does_not_slow_the_changes():
    readings = np.random.default_rng(1).normal(30, 3, 200)
    years = np.arange(200) / 1460
    whole, holed = (estimate(years + (years > 0.06) * hole, readings, CLOCK) for hole in (0, 1))
    assert holed.process.mean_time_between_changes == whole.process.mean_time_between_changes
    assert "no readings for 88" in holed.notes[0]


def test_a_column_of_quality_codes_is_asked_about():
    rows = (f"2024-01-{day:02},{30 * (day % 4 > 0)},{192 * (day % 4 > 0)}" for day in range(1, 21))
    table = read_table("\n".join(["Time,Value,Status", *rows]), columns_for("Current"))
    with pytest.raises(InputError, match="Status"):
        estimate_from(table, CLOCK)


def logged(heading, *cells):
    """The estimate, in °C, from seven days whose cells take turns."""
    rows = (f"2024-03-0{day + 1},{cells[day % len(cells)]}" for day in range(7))
    table = read_table("\n".join([heading, *rows]), columns_for("Temperature"))
    return estimate_from(table, CLOCK, unit="°C")


@pytest.mark.parametrize(
    "heading", ["Date,Temperature (°F)", "Date,Temperature degF", "Units: °F\nDate,Temperature"]
)
def test_readings_are_converted_to_the_factors_unit(heading):
    found = logged(heading, 41, 50, 50, "I/O Timeout")
    assert (found.lowest, found.highest) == pytest.approx((5, 10))


@pytest.mark.parametrize(
    ("heading", "cells", "doubt"),
    [
        ("Date,Temp F", [41, 50], "may end in a unit"),
        ("Date,Pump no,Temperature", ["1,41", "2,72", "1,42", "2,73"], "several series"),
        ("Date,Temperature,Q", ["35,0", "42,192", "43,192"], "several series"),
        ("Date,Temperature setpoint,TT101", ["60,41", "61,42"], "a setting"),
    ],
)
def test_a_doubt_about_the_readings_is_asked_about(heading, cells, doubt):
    with pytest.raises(InputError, match=doubt):
        logged(heading, *cells)
