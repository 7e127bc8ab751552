"""One inference laid open: the conditions, the rules that they fire, and what those add up to."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from elicitation.interviews.kinds import plain
from elicitation.interviews.rules.inference import AgeingModel, place_in, values_to_plot
from elicitation.studies.rows import StudyRows
from wearwise.documents import Chart, KeyFigure, Line, Marker, colour, membership_chart
from wearwise.documents.chart import Layer
from wearwise.documents.palette import INK
from wearwise.formatting import clock_time, listing, number, percent, working_time
from wearwise.fuzzy import Explanation
from wearwise.study import schema
from wearwise.study.systems import shape_of
from wearwise.study.terms import natural_unit, spoken

RULES_LISTED = 16
LEAST_STEPS = 40
FAINTEST = 0.005
ROOM_FOR_LABEL = 1.2
ANSWERS = {
    "centroid": ("Centroid", "its balance point, the centroid"),
    "centre_average": ("Centre average", "the weighted average of the words’ centres"),
    "mean_of_maxima": ("Mean of maxima", "the middle of its top"),
    "geometric_average": ("Geometric average", "the geometric average of the words’ centres"),
}


def build(rows: StudyRows, query: Mapping[str, Any]) -> dict[str, Any]:
    model = AgeingModel(rows)
    state = place_in(model.states, query.get("state"), model.richest_state)
    name, matter = model.states[state].name, model.factors_of(state)
    keys = [f"factor-{row.pk}" for row in model.factor_rows]
    values = {
        factor.name: _value(query.get(key, ""), factor, float(nominal))
        for key, factor, nominal in zip(keys, model.factors, model.nominal, strict=True)
    }
    explanation = model.system.explain(values)
    fired = [
        (model.ageing.rules[index], strength)
        for index, strength in explanation.fired
        if model.ageing.rules[index].state == name
    ]
    sliders = [_slider(key, factor) for key, factor in zip(keys, model.factors, strict=True)]
    context = {
        "states": model.states,
        "state": model.states[state],
        "sliders": [
            slider
            | {
                "value": plain(values[slider["name"]]),
                "fit": _fit(explanation.memberships[slider["name"]])
                if slider["name"] in matter
                else "Does not matter in this state",
            }
            for slider in sliders
        ],
    }
    time = explanation.outputs[name].value
    if not time > 0:
        return context | {"has_fired": bool(fired)}
    words = list(model.ageing.sets)
    return context | {
        "figures": _figures(model, state, time),
        "fired": [
            {
                "when": listing(
                    f"{factor} is {level}" for factor, level in rule.conditions.items()
                ),
                "then": rule.then,
                "strength": strength,
                "width": round(100 * strength),
                "colour": colour(words.index(rule.then)),
            }
            for rule, strength in fired[:RULES_LISTED]
        ],
        "weaker": len(fired[RULES_LISTED:]),
        "chart": _chart(model, explanation, name, {rule.then for rule, _ in fired[:RULES_LISTED]}),
    }


def _value(text: str, factor: schema.Variable, nominal: float) -> float:
    with suppress(ValueError):
        if math.isfinite(value := float(text)):
            return float(np.clip(value, *factor.range))
    return nominal


def _slider(key: str, factor: schema.Variable) -> dict[str, Any]:
    if factor.categorical:
        codes = map(plain, values_to_plot(factor, 0))
        return {
            "key": key,
            "name": factor.name,
            "categories": list(zip(codes, factor.sets, strict=True)),
        }
    low, high = factor.range
    step = 10.0 ** math.floor(math.log10((high - low) / LEAST_STEPS))
    ends = {"low": plain(low), "high": plain(high), "step": plain(step)}
    return {"key": key, "name": factor.name, "unit": factor.unit, **ends}


def _fit(memberships: Mapping[str, float]) -> str:
    """Such as "75 % Good and 25 % Medium"."""
    fits = [f"{percent(fit, 2)} {word}" for word, fit in memberships.items() if fit >= FAINTEST]
    return listing(fits) if fits else "No word fits this value"


def _figures(model: AgeingModel, state: int, time: float) -> list[KeyFigure]:
    label, clock = f"“{model.states[state].name}” lasts", model.clock
    on_the_calendar = spoken(time, clock, 2) if clock.kind == "time" else working_time(time, clock)
    figures = [KeyFigure(label, on_the_calendar, clock_time(time, clock))]
    speed = model.nominal_times[state] / time
    if model.factors and not math.isnan(speed):
        figures.append(KeyFigure("Age speed", f"{number(speed)} ×", "1 is nominal"))
    return figures


def _chart(model: AgeingModel, explanation: Explanation, state: str, words: set[str]) -> Chart:
    output = explanation.outputs[state]
    low, high = model.ageing.range
    high = max([high, *(1.1 * value for value, _ in output.spikes)])
    size, unit = natural_unit(high, model.clock)
    layers: list[Layer] = []
    for place, (word, fuzzy_set) in enumerate(model.ageing.sets.items()):
        if word in words and isinstance(fuzzy_set, tuple | schema.GaussianSet):
            outline = shape_of(fuzzy_set).membership(output.xs)
            # No line along the axis: only where the word fits, and the feet beside that.
            outline = np.where(np.convolve(outline, np.ones(3), "same") > 0, outline, np.nan)
            layers.append(Line(word, output.xs / size, outline, colour=place, dash=True))
    if output.memberships.any():
        layers.append(Line("Together", output.xs / size, output.memberships, INK, fill=True))
    if output.spikes:
        xs = [x for value, _ in output.spikes for x in (value / size, value / size, math.nan)]
        ys = [y for _, height in output.spikes for y in (0, min(height, 1), math.nan)]
        layers.append(Line("Counted as", xs, ys, INK, markers=True))
    label, meaning = ANSWERS[model.ageing.operators.defuzzifier]
    sentence = f"The shaded shape is all their conclusions together. The answer is {meaning}."
    if model.ageing.operators.defuzzifier == "geometric_average":
        sentence = f"Each word counts as much as its rules apply. The answer is {meaning}."
    elif not output.memberships.any():
        label, sentence = "Answer", "Each exact conclusion counts as much as its rules apply."
    layers.append(Marker(f"{label}: {spoken(output.value, model.clock, 2)}", output.value / size))
    chart = membership_chart(
        "What the rules add up to",
        f"Transition time ({unit}s)",
        {},
        sentence=sentence,
        range=(low / size, high / size),
        extra=layers,
        height=300,
    )
    return replace(chart, y=replace(chart.y, range=(0, ROOM_FOR_LABEL)))
