"""A factor whose levels are categories, such as mineral or ester oil.

Each category is stored as an exact value. That code is for the rule base; no page shows it.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from elicitation.interviews.kinds import NAME, Kind, choice, number, plain
from elicitation.interviews.saving import RefusedInput
from elicitation.interviews.sheet import Action, Confirmation, Field, Input, Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base, FactorRow, Scale, SetRow
from elicitation.studies.rows import StudyRows, read
from wearwise.errors import InputError
from wearwise.study.regions import peak_of


def value_kind(rows: StudyRows, factor: FactorRow) -> Kind:
    """How one value of the factor is given: as a number, or by choosing a category."""
    if not read(factor, "categorical"):
        return number(read(factor, "unit") or "")
    levels = {plain(level.shape): level for level in _coded(rows, factor)}
    chosen = choice({key: level.name for key, level in levels.items()})
    return replace(
        chosen,
        parse=lambda text: levels[chosen.parse(text)].shape,
        show=plain,
        tell=lambda code: chosen.in_words(plain(code)) if plain(code) in levels else "nothing",
    )


def add_categories(edit: Edit, base: Base, *, name: str, categories: list[str]) -> FactorRow:
    if len(categories) < 2:
        raise RefusedInput("Name at least two categories, with commas between.", "categories")
    factor = edit.add(FactorRow(name=name, base=base, answers={"categorical": True}))
    edit.record(edit.summary)
    try:
        for category in categories:
            _add_category(edit, factor, category)
    except InputError as error:
        raise RefusedInput(str(error), "categories") from None
    return factor


def category_lines(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    """What a factor's card has in place of a range and a set editor."""

    def add(edit: Edit, name: str) -> None:
        _add_category(edit, factor, name)
        edit.record(f"Added the category “{name}” of “{factor.name}”")

    lines = []
    for level in sheet.rows.levels(factor):
        deletion = replace(sheet.deletion(level), run=partial(_delete, factor, level))
        sheet.controls[deletion.key] = deletion
        name = sheet.field(level, "name", "Category", NAME, subject=f"{factor.name}: {level.name}")
        lines.append({"id": f"set-{level.pk}", "name": name, "delete": deletion})
    return {
        "categories": lines,
        "add_level": sheet.action(
            key_of(factor, "add-level"),
            "Add category",
            add,
            inputs=[Input("name", "Another category", NAME)],
            subject=factor.name,
        ),
    }


def conversion(sheet: Sheet, factor: FactorRow) -> Action:
    """A button for a factor whose numbers only ever stood for categories."""

    def run(edit: Edit) -> None:
        fields, levels = edit.rows.fields_of(factor), edit.rows.levels(factor)
        codes = [peak_of(fields, level.name) for level in levels]
        if len(set(codes)) < len(codes):
            raise InputError("Two levels peak at the same value. Spread them evenly first.")
        for level, code in zip(levels, codes, strict=True):
            edit.set(level, ["shape"], code)
        edit.set(factor, ["categorical"], True)
        _forget_other_values(edit, factor)
        edit.record(f"Made the levels of “{factor.name}” categories")

    consequences = [
        "Its levels keep their names and rules, but nothing lies between them any more.",
        "If it took values between them, you will be asked again how it varies.",
    ]
    return sheet.action(
        key_of(factor, "to-categories"),
        "These are categories",
        run,
        subject=factor.name,
        confirm=lambda: Confirmation(f"Give “{factor.name}” categories?", consequences, "Go on"),
    )


def share_fields(sheet: Sheet, factor: FactorRow, holder: str) -> list[Field]:
    """How often each category is drawn. `holder` is "process" or "source"."""
    path = (holder, "distribution")
    drawn = read(factor, *path) or {}
    weights = dict(zip(drawn.get("values", ()), drawn.get("weights", ()), strict=False))

    def write(code: float, edit: Edit, weight: float | None) -> None:
        given = {key: value for key, value in (weights | {code: weight}).items() if value}
        discrete = {"kind": "discrete", "values": list(given), "weights": list(given.values())}
        edit.set(factor, path, discrete)

    def share(weight: float) -> str:
        return f"{100 * weight / (sum(weights.values()) or 1):.0f} % of the time"

    return [
        sheet.custom(
            key_of(level, "weight"),
            f"How often {level.name}",
            replace(number(minimum=0), explain=share),
            weights.get(level.shape),
            partial(write, level.shape),
            subject=factor.name,
            location=(*sheet.rows.location_of(factor), *path, "weights"),
        )
        for level in _coded(sheet.rows, factor)
    ]


def equal_shares(rows: StudyRows, factor: FactorRow) -> dict[str, Any]:
    """A distribution in which every category is as likely as the others."""
    codes = [level.shape for level in _coded(rows, factor)]
    return {"kind": "discrete", "values": codes, "weights": [1] * len(codes)}


def _coded(rows: StudyRows, factor: FactorRow) -> list[SetRow]:
    """An imported draft may have other shapes, which validation names."""
    return [level for level in rows.levels(factor) if isinstance(level.shape, int | float)]


def _add_category(edit: Edit, factor: FactorRow, name: str) -> None:
    codes = [level.shape for level in _coded(edit.rows, factor)]
    code = max(codes, default=-1) + 1
    edit.add(SetRow(name=name, scale=Scale.LEVEL, factor=factor, shape=code))
    low = min([code, *codes])
    edit.set(factor, ["range"], [low, max(code, low + 1)])


def _delete(factor: FactorRow, level: SetRow, edit: Edit) -> None:
    edit.delete(level)
    edit.record(edit.summary)
    _forget_other_values(edit, factor)


def _forget_other_values(edit: Edit, factor: FactorRow) -> None:
    """A value that is no category is asked for again, or a later category would inherit it."""
    codes = [level.shape for level in _coded(edit.rows, factor)]
    if factor.base == Base.AGEING and read(factor, "nominal") not in codes:
        edit.set(factor, ["nominal"], next(iter(codes), None))
    holder = "process" if factor.base == Base.AGEING else "source"
    origin = read(factor, holder) or {}
    taken = [part["value"] for part in (origin, *origin.get("steps", ())) if "value" in part]
    if "distribution" in origin:
        taken += origin["distribution"].get("values", [None])
    if not set(taken) <= set(codes):
        edit.set(factor, [holder], None)
