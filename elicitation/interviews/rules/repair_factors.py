"""What makes a repair go well or badly, and where each such factor's value comes from."""

from functools import partial
from typing import Any

from elicitation.interviews.categories import add_categories, equal_shares, share_fields
from elicitation.interviews.distributions import distribution_fields, propose_distribution
from elicitation.interviews.factor_cards import NEW_CATEGORIES, NEW_FACTOR, add_factor, factor_card
from elicitation.interviews.kinds import choice
from elicitation.interviews.sheet import Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base, FactorRow
from elicitation.studies.rows import read

SOURCES = choice(
    {"repair_count": "It counts the repairs", "drawn": "It differs each time"},
    notes={
        "repair_count": "Those done on this component before; 0 again after a replacement.",
        "drawn": "By chance at each repair, such as which crew is on duty.",
    },
)
# The two that nearly every expert names, as a start to adjust.
USUAL: dict[str, dict[str, Any]] = {
    "repair_count": {"name": "Repairs done", "unit": None, "high": "6", "levels": ["Few", "Many"]},
    "drawn": {
        "name": "Crew experience",
        "unit": "years",
        "high": "20",
        "levels": ["Green", "Seasoned"],
    },
}


def repair_factors(sheet: Sheet) -> dict[str, Any]:
    rows = sheet.rows.repair_factors
    taken = {row.name.casefold() for row in rows}
    return {
        "cards": [_card(sheet, row) for row in rows],
        "usual": [
            sheet.action(
                f"add-{source}",
                f"Add “{inputs['name']}”",
                partial(_add, source=source, low="0", **inputs),
            )
            for source, inputs in USUAL.items()
            if inputs["name"].casefold() not in taken
        ],
        "add": sheet.action("add-factor", "Add factor", _add, inputs=NEW_FACTOR),
        "add_categories": sheet.action(
            "add-categories", "Add categories", _add_categories, inputs=NEW_CATEGORIES
        ),
    }


def _card(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    source = read(factor, "source") or {}
    card = factor_card(sheet, factor)
    if read(factor, "categorical") and source.get("kind") == "drawn":
        return card | {"shares": share_fields(sheet, factor, "source")}
    card["source"] = sheet.field(
        factor,
        ("source", "kind"),
        "Where does its value come from?",
        SOURCES,
        write=lambda edit, kind: _set_source(edit, factor, kind),
        guard=source,
    )
    if source.get("kind") == "drawn":
        card["distribution"] = distribution_fields(sheet, factor, "source")
    return card


def _add(edit: Edit, source: str = "drawn", **inputs: Any) -> None:
    _set_source(edit, add_factor(edit, Base.REPAIR, **inputs), source)


def _add_categories(edit: Edit, **inputs: Any) -> None:
    _set_source(edit, add_categories(edit, Base.REPAIR, **inputs), "drawn")


def _set_source(edit: Edit, factor: FactorRow, kind: str | None) -> None:
    source: dict[str, Any] = {"kind": kind}
    if kind == "drawn" and read(factor, "categorical"):
        source["distribution"] = equal_shares(edit.rows, factor)
    elif kind == "drawn":
        source["distribution"] = propose_distribution("uniform", read(factor, "range"))
    edit.set(factor, ["source"], source if kind else None)
