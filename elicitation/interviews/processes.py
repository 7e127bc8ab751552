"""How an influencing factor varies over time: its fields, and a sample of its path."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

from elicitation.interviews.categories import equal_shares, share_fields, value_kind
from elicitation.interviews.distributions import (
    axis_of,
    distribution_fields,
    is_sound,
    propose_distribution,
)
from elicitation.interviews.kinds import Kind, choice, duration, number
from elicitation.interviews.sheet import Field, Sheet, key_of, stamp_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import FactorRow, SetRow
from elicitation.studies.places import anchor_of
from elicitation.studies.rows import StudyRows, read
from wearwise.documents import Axis, Chart, Line
from wearwise.errors import InputError
from wearwise.formatting import percent, time_unit
from wearwise.montecarlo.paths import changes_per_unit, factor_path
from wearwise.phrases.months import read_months
from wearwise.readback.wording import describe_months
from wearwise.study.courses import MONTHS, lowered_factor
from wearwise.study.processes import CycleProcess
from wearwise.study.regions import peak_of
from wearwise.study.schema import Factor

STEPS = ("process", "steps")
CHANGES_SHOWN, CYCLES_SHOWN = 30, 3
THE_REST = ("rest", "the rest", "the rest of the year", "all other months", "otherwise")


class ProcessKind(NamedTuple):
    label: str
    note: str
    declare: Callable[[Sheet, FactorRow], dict[str, Any]]
    """Gives its part of the context of interviews/parts/process_card.html."""


def process_card(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    """The context of interviews/parts/process_card.html."""
    rows, process = sheet.rows, read(factor, "process") or {}
    place = (*rows.location_of(factor), "process")
    kinds = choice(
        {key: kind.label for key, kind in KINDS.items()},
        notes={key: kind.note for key, kind in KINDS.items()},
    )
    wholes = [place, (*place, "months"), (*place, "shares"), (*place, "steps")]
    card: dict[str, Any] = {
        "id": key_of(factor, "process"),
        "row": factor,
        "anchor": anchor_of(place),
        "kind": sheet.field(
            factor,
            ("process", "kind"),
            "How does it vary?",
            kinds,
            write=lambda edit, kind: edit.set(
                factor, ["process"], kind and _propose(rows, factor, kind)
            ),
            guard=process,
        ),
        "findings": lambda: [f for at in wholes for f in sheet.findings_at(at) if len(process) > 1],
        # Drawing the plots takes longer than all the rest of the page.
        "plots_key": lambda: stamp_of(
            [rows.fields_of(factor), sheet.clock.model_dump(), is_sound(sheet, factor)]
        ),
        "has_numbers": not read(factor, "categorical"),
        "path": cache(lambda: _path_chart(sheet, factor)),
    }
    return card | (KINDS[process["kind"]].declare(sheet, factor) if process else {})


def _propose(rows: StudyRows, factor: FactorRow, kind: str) -> dict[str, Any]:
    if kind == "random" and read(factor, "categorical"):
        return {"kind": kind, "distribution": equal_shares(rows, factor)}
    nominal = read(factor, "nominal")
    starts: dict[str, dict[str, Any]] = {
        "constant": {} if nominal is None else {"value": nominal},
        "random": {"distribution": propose_distribution("uniform", read(factor, "range"))},
        "cycle": {"steps": [{}, {}]},
    }
    return {"kind": kind, **starts.get(kind, {})}


def _constant(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    kind = value_kind(sheet.rows, factor)
    return {"fields": [sheet.field(factor, ("process", "value"), "Its value", kind)]}


def _random(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    wait = sheet.field(
        factor,
        ("process", "mean_time_between_changes"),
        "On average it changes every",
        duration(sheet.clock),
        placeholder="e.g. 10 days",
    )
    if read(factor, "categorical"):
        return {"fields": [wait, *share_fields(sheet, factor, "process")]}
    return {"fields": [wait], "distribution": distribution_fields(sheet, factor, "process")}


def _cycle(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    steps = read(factor, *STEPS) or []
    return {
        "steps": [_step(sheet, factor, steps, index) for index in range(len(steps))],
        "add_step": sheet.action(
            key_of(factor, "add-step"),
            "Add step",
            lambda edit: _set_steps(edit, factor, [*steps, {}], "Added a step to"),
            subject=factor.name,
        ),
    }


def _seasons(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    given = read(factor, "process", "months") or {}

    def parse(level: SetRow, text: str) -> list[int]:
        if text.casefold() not in THE_REST:
            return list(read_months(text))
        taken = {month for name, months in given.items() if name != level.name for month in months}
        if rest := [month for month in MONTHS if month not in taken]:
            return rest
        raise InputError("Every month has a level already.")

    fields = [
        _by_level(sheet, level, "months", "Months", Kind(partial(parse, level), describe_months))
        for level in sheet.rows.levels(factor)
    ]
    advice = "Say “June to September”, or “the rest”. Leave out a level that no month has."
    return {"fields": fields, "advice": advice}


def _fleet(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    total = sum((read(factor, "process", "shares") or {}).values()) or 1
    units = replace(number(minimum=0), explain=lambda n: f"{percent(n / total, 2)} of the fleet")
    levels = sheet.rows.levels(factor)
    return {
        "fields": [_by_level(sheet, level, "shares", "Units", units) for level in levels],
        "advice": "How many units are at each level? The report advises each group by itself.",
    }


KINDS = {
    "constant": ProcessKind("It stays the same", "One value, all the time.", _constant),
    "random": ProcessKind("It changes at random", "A new value now and then.", _random),
    "seasons": ProcessKind("It follows the seasons", "A level for each month.", _seasons),
    "cycle": ProcessKind("It repeats", "Shifts or campaigns.", _cycle),
    "fleet": ProcessKind("It differs between units", "Fixed for each unit.", _fleet),
}


def _by_level(sheet: Sheet, level: SetRow, key: str, noun: str, kind: Kind) -> Field:
    """An answer that the process keeps under the level's name."""
    factor, path = sheet.rows.factor_of(level), ("process", key, level.name)
    return sheet.custom(
        key_of(level, key),
        f"{noun}: {level.name}",
        kind,
        read(factor, *path),
        lambda edit, value: edit.set(factor, path, value),
        subject=factor.name,
        location=(*sheet.rows.location_of(factor), *path),
    )


def _step(
    sheet: Sheet, factor: FactorRow, steps: list[dict[str, Any]], index: int
) -> dict[str, Any]:
    subject = f"{factor.name}, step {index + 1}"
    # A step is known by its place, so its fields must notice when another page moves it.
    details: dict[str, Any] = {"subject": subject, "guard": len(steps)}
    value = value_kind(sheet.rows, factor)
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
    kind = read(row, "process", "kind")
    if kind in ("constant", "fleet"):
        return None
    if not all(is_sound(sheet, row, part) for part in ("process", "range", "sets")):
        return None
    fields = sheet.rows.fields_of(row)
    # The path needs no nominal value, which may yet be unsettled.
    needed = {key: fields[key] for key in ("name", "range", "sets", "process")}
    factor = lowered_factor(Factor.model_validate(needed | {"nominal": 0}), sheet.clock)
    changes = CHANGES_SHOWN
    if isinstance(factor.process, CycleProcess):
        changes = CYCLES_SHOWN * len(factor.process.steps)
    times, values = factor_path(factor, changes / changes_per_unit(factor))
    unit = time_unit(times[-1], sheet.clock)
    y = Axis(axis_of(row))
    if kind == "seasons" or read(row, "categorical"):
        y = Axis(row.name, ticks={peak_of(fields, name): name for name in fields["sets"]})
    return Chart(
        "A sample of its course",
        "Does this look like what you see on site?",
        Axis("Operations" if sheet.clock.kind == "operations" else f"Time ({unit.name})"),
        y,
        [Line(row.name, times / unit.size, values, steps=True, legend=False)],
        height=230,
    )
