"""The transition time and the age speed against one factor, and as heat maps against two."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from elicitation.interviews.distributions import axis_of
from elicitation.interviews.rules.inference import AgeingModel, place_in
from elicitation.studies.rows import StudyRows
from wearwise.arrays import Floats
from wearwise.documents import Axis, Chart, HeatMap, Line
from wearwise.errors import InputError
from wearwise.formatting import listing, quantity
from wearwise.readback.wording import natural_unit

POINTS, CELLS = 41, 21
HEIGHT = 300
SPEED = "Age speed (1 = nominal)"


def build(rows: StudyRows, query: Mapping[str, Any]) -> dict[str, Any]:
    model = AgeingModel(rows)
    factors = model.factor_rows
    if not factors:
        raise InputError("No factor matters, so each state always takes the same time.")
    first = place_in(factors, query.get("factor"), 0)
    context = {"factors": factors, "factor": factors[first], "curves": curves(model, first)}
    if len(factors) == 1:
        return context
    others = [row for row in factors if row != factors[first]]
    second = others[place_in(others, query.get("second"), 0)]
    state = place_in(model.states, query.get("state"), model.richest_state)
    return context | {
        "others": others,
        "second": second,
        "states": model.states,
        "state": model.states[state],
        "heat_maps": heat_maps(model, state, first, factors.index(second)),
    }


def curves(model: AgeingModel, factor: int) -> list[Chart]:
    values = np.linspace(*model.factors[factor].range, POINTS)
    conditions = np.tile(model.nominal, (POINTS, 1))
    conditions[:, factor] = values
    times = model.times(conditions)
    size, label = _time_axis(model, times)
    x, held = Axis(axis_of(model.factor_rows[factor])), _held(model, {factor})
    gaps = " A gap means that no rule gives a time." if np.isnan(times).any() else ""

    def chart(title: str, sentence: str, y: str, columns: Floats) -> Chart:
        lines = [
            Line(state.name, values, columns[:, n], colour=n, dash=_hides_another(columns, n))
            for n, state in enumerate(model.states)
        ]
        return Chart(title, sentence, x, Axis(y, from_zero=True), lines, height=HEIGHT)

    return [
        chart("Transition time", f"How long each state lasts{held}.{gaps}", label, times / size),
        chart(
            "Age speed",
            "At 2, it wears twice as fast as in nominal conditions.",
            SPEED,
            model.nominal_times / times,
        ),
    ]


def heat_maps(model: AgeingModel, state: int, first: int, second: int) -> list[Chart]:
    xs, ys = (np.linspace(*model.factors[factor].range, CELLS) for factor in (first, second))
    conditions = np.tile(model.nominal, (CELLS * CELLS, 1))
    conditions[:, first], conditions[:, second] = np.tile(xs, CELLS), np.repeat(ys, CELLS)
    times = model.times(conditions)[:, state].reshape(CELLS, CELLS)
    size, label = _time_axis(model, times)
    x, y = (Axis(axis_of(model.factor_rows[factor])) for factor in (first, second))
    name, held = model.states[state].name, _held(model, {first, second})
    gaps = " Where it is blank, no rule gives a time." if np.isnan(times).any() else ""

    def chart(title: str, darker: str, scale: str, values: Floats) -> Chart:
        # Rounded, or the colours of an even map would show the noise of the arithmetic.
        layer = HeatMap(scale, xs, ys, values.round(6))
        return Chart(
            f"{title} in “{name}”", f"Darker is {darker}{held}.{gaps}", x, y, [layer], height=HEIGHT
        )

    return [
        chart("Transition time", "longer", label, times / size),
        chart("Age speed", "faster", SPEED, model.nominal_times[state] / times),
    ]


def _hides_another(columns: Floats, n: int) -> bool:
    return any(np.isclose(columns[:, n], earlier).mean() > 0.25 for earlier in columns.T[:n])


def _time_axis(model: AgeingModel, times: Floats) -> tuple[float, str]:
    size, unit = natural_unit(float(np.nan_to_num(times).max()), model.clock)
    return size, f"{unit.capitalize()}s"


def _held(model: AgeingModel, varied: Collection[int]) -> str:
    held = [
        f"{factor.name} at {quantity(model.nominal[n], factor.unit, 6)}"
        for n, factor in enumerate(model.factors)
        if n not in varied
    ]
    return f", with {listing(held)}" if held else ""
