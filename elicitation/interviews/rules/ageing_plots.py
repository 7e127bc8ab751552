"""The transition time and the age speed against one factor, and as heat maps against two."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from elicitation.interviews.distributions import axis_of
from elicitation.interviews.rules.inference import AgeingModel, place_in, values_to_plot
from elicitation.studies.rows import StudyRows
from wearwise.arrays import Floats
from wearwise.documents import Axis, Bars, Chart, HeatMap, Line
from wearwise.documents.chart import Layer
from wearwise.errors import InputError
from wearwise.formatting import listing, significant
from wearwise.study.forms import Draft
from wearwise.study.terms import natural_unit, value_in_words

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
    # A map needs two scales, and categories lie on none.
    scales = [row for row, one in zip(factors, model.factors, strict=True) if not one.categorical]
    others = [row for row in scales if row != factors[first]]
    if factors[first] not in scales or not others:
        return context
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
    variable = model.factors[factor]
    values = values_to_plot(variable, POINTS)
    conditions = np.tile(model.nominal, (len(values), 1))
    conditions[:, factor] = values
    times = model.times(conditions)
    size, label = _time_axis(model, times)
    x, held = Axis(axis_of(model.factor_rows[factor])), _held(model, {factor})
    gaps = " A gap means that no rule gives a time." if np.isnan(times).any() else ""

    def chart(title: str, sentence: str, y: str, columns: Floats) -> Chart:
        lines: list[Layer] = [
            Bars(state.name, list(variable.sets), columns[:, n], colour=n)
            if variable.categorical
            else Line(state.name, values, columns[:, n], colour=n, dash=_hides_another(columns, n))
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
        f"{factor.name} at {value_in_words(Draft(dict(factor)), significant(model.nominal[n], 6))}"
        for n, factor in enumerate(model.factors)
        if n not in varied
    ]
    return f", with {listing(held)}" if held else ""
