"""How an influencing factor varies over time: its fields, and a sample of its path."""

from functools import cache
from typing import Any

from elicitation.interviews.distributions import (
    axis_of,
    distribution_fields,
    is_sound,
    propose_distribution,
)
from elicitation.interviews.kinds import choice, duration, number
from elicitation.interviews.sheet import Sheet, key_of, stamp_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import FactorRow
from elicitation.studies.places import anchor_of
from elicitation.studies.rows import read
from wearwise.documents import Axis, Chart, Line
from wearwise.montecarlo.paths import changes_per_unit, factor_path
from wearwise.study.processes import ConstantProcess, CycleProcess
from wearwise.study.schema import Factor

PROCESSES = choice(
    {"constant": "It stays the same", "random": "It changes at random", "cycle": "It repeats"},
    notes={
        "constant": "One value, all the time.",
        "random": "A new value now and then.",
        "cycle": "Seasons, shifts or campaigns.",
    },
)
STEPS = ("process", "steps")
CHANGES_SHOWN, CYCLES_SHOWN = 30, 3


def process_card(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    process = read(factor, "process") or {}
    place = (*sheet.rows.location_of(factor), "process")
    card: dict[str, Any] = {
        "id": key_of(factor, "process"),
        "row": factor,
        "anchor": anchor_of(place),
        "kind": sheet.field(
            factor,
            ("process", "kind"),
            "How does it vary?",
            PROCESSES,
            write=lambda edit, kind: edit.set(factor, ["process"], kind and _propose(factor, kind)),
            guard=process,
        ),
        "findings": lambda: sheet.findings_at(place) if process else [],
        # Drawing the plots takes longer than all the rest of the page.
        "plots_key": lambda: stamp_of(
            [factor.name, factor.answers, sheet.clock.kind, is_sound(sheet, factor)]
        ),
        "path": cache(lambda: _path_chart(sheet, factor)),
    }
    match process.get("kind"):
        case "constant":
            value = number(read(factor, "unit") or "")
            card["field"] = sheet.field(factor, ("process", "value"), "Its value", value)
        case "random":
            card["field"] = sheet.field(
                factor,
                ("process", "mean_time_between_changes"),
                "On average it changes every",
                duration(sheet.clock),
                placeholder="e.g. 10 days",
            )
            card["distribution"] = distribution_fields(sheet, factor, "process")
        case "cycle":
            steps = process.get("steps", [])
            card["steps"] = [_step(sheet, factor, steps, index) for index in range(len(steps))]
            card["add_step"] = sheet.action(
                key_of(factor, "add-step"),
                "Add step",
                lambda edit: _set_steps(edit, factor, [*steps, {}], "Added a step to"),
                subject=factor.name,
            )
    return card


def _propose(factor: FactorRow, kind: str) -> dict[str, Any]:
    extent, nominal = read(factor, "range"), read(factor, "nominal")
    if kind == "random":
        return {"kind": kind, "distribution": propose_distribution("uniform", extent)}
    if kind == "cycle":
        return {"kind": kind, "steps": [{}, {}]}
    return {"kind": kind} | ({} if nominal is None else {"value": nominal})


def _step(
    sheet: Sheet, factor: FactorRow, steps: list[dict[str, Any]], index: int
) -> dict[str, Any]:
    subject = f"{factor.name}, step {index + 1}"
    # A step is known by its place, so its fields must notice when another page moves it.
    details: dict[str, Any] = {"subject": subject, "guard": len(steps)}
    value = number(read(factor, "unit") or "")
    rest = steps[:index] + steps[index + 1 :]
    return {
        "value": sheet.field(factor, (*STEPS, index, "value"), "Value", value, **details),
        "duration": sheet.field(
            factor,
            (*STEPS, index, "duration"),
            "Lasts",
            duration(sheet.clock),
            placeholder="e.g. 3 months",
            **details,
        ),
        "delete": sheet.action(
            key_of(factor, "delete-step", index),
            "Delete",
            lambda edit: _set_steps(edit, factor, rest, f"Deleted step {index + 1} of"),
            subject=subject,
            icon="trash",
            guard=steps,
            disabled=not rest,
        ),
    }


def _set_steps(edit: Edit, factor: FactorRow, steps: list[dict[str, Any]], what: str) -> None:
    edit.set(factor, STEPS, steps)
    edit.record(f"{what} the cycle of “{factor.name}”")


def _path_chart(sheet: Sheet, row: FactorRow) -> Chart | None:
    if not (is_sound(sheet, row, "process") and is_sound(sheet, row, "range")):
        return None
    # The path needs neither levels nor a nominal value, which may yet be unsettled.
    answers = {key: read(row, key) for key in ("name", "range", "process")}
    factor = Factor.model_validate(answers | {"sets": {}, "nominal": 0})
    if isinstance(factor.process, ConstantProcess):
        return None
    changes = CHANGES_SHOWN
    if isinstance(factor.process, CycleProcess):
        changes = CYCLES_SHOWN * len(factor.process.steps)
    times, values = factor_path(factor, changes / changes_per_unit(factor))
    clock = sheet.clock
    return Chart(
        "A sample of its course",
        "Does this look like what you see on site?",
        Axis("Working time (h)" if clock.kind == "time" else "Operations"),
        Axis(axis_of(row)),
        [Line(row.name, times, values, steps=True, legend=False)],
        height=230,
    )
