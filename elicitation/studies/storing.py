"""Turn a study file's structure into rows. Only `edits` calls this."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from elicitation.studies.models import (
    ASKED,
    Base,
    FactorRow,
    IndicatorRow,
    NamedRow,
    RuleRow,
    Scale,
    SetRow,
    StateRow,
    grid_key,
)
from elicitation.studies.rows import StudyRows
from elicitation.studies.storable import storable
from wearwise.errors import InputError
from wearwise.study.findings import suggestion
from wearwise.study.schema import DEFAULT_LIKELIHOODS

# Among a study's answers, but no part of its file: what was typed and could not be read.
KEPT = ("hearing",)


def store(rows: StudyRows, document: object) -> None:
    """Make the draft's rows those of the document. A row whose name stays keeps its id."""
    answers = storable(document)
    answers.pop("format", None)
    ageing, repair = answers.get("ageing", {}), answers.get("repair", {})
    study = rows.study
    study.name = answers.pop("name")
    study.rules.all().delete()
    asked = {state.name: state.answers[ASKED] for state in rows.states if ASKED in state.answers}

    indicators = _entries(answers.pop("indicators", []), "indicator")
    _match(rows.indicators, IndicatorRow, indicators, study=study)
    states = _match(
        rows.states, StateRow, _entries(answers.pop("states", []), "state"), study=study
    )
    times = _shapes(ageing.pop("sets", {}))
    likelihoods = _shapes(repair.pop("sets", json.loads(json.dumps(DEFAULT_LIKELIHOODS))))
    _store_rules(
        rows,
        Base.AGEING,
        ageing.pop("rules", []),
        states,
        _store_factors(rows, Base.AGEING, answers.pop("factors", [])),
        _match(rows.times, SetRow, times, study=study, scale=Scale.TIME),
    )
    _store_rules(
        rows,
        Base.REPAIR,
        repair.pop("rules", []),
        states,
        _store_factors(rows, Base.REPAIR, repair.pop("factors", [])),
        _match(rows.likelihoods, SetRow, likelihoods, study=study, scale=Scale.LIKELIHOOD),
    )
    study.answers = answers | {key: study.answers[key] for key in KEPT if key in study.answers}
    for name in asked.keys() & states.keys():
        _keep_unanswered_grids(states[name], asked[name])


def _keep_unanswered_grids(state: StateRow, asked: dict[str, Any]) -> None:
    """A document says nothing of a grid that has no rules yet, so that stays as it was set up."""
    ends = RuleRow.objects.filter(state=state).values_list("base", "state_id", "outcome_id")
    answered = {grid_key(*each) for each in ends}
    state.answers[ASKED] = {key: ids for key, ids in asked.items() if key not in answered}
    state.save()


def _entries(entries: Iterable[dict[str, Any]], noun: str) -> dict[str, dict[str, Any]]:
    """Each entry's columns, by its name."""
    named: dict[str, dict[str, Any]] = {}
    for number, entry in enumerate(entries, 1):
        if "name" not in entry:
            raise InputError(f"{noun.capitalize()} {number} has no name.")
        name = entry.pop("name")
        if name in named:
            raise InputError(f"More than one {noun} is named “{name}”.")
        named[name] = {"answers": entry}
    return named


def _shapes(sets: dict[str, Any]) -> dict[str, dict[str, Any]]:
    return {name: {"shape": shape} for name, shape in sets.items()}


def _match(
    present: list[Any], model: type[NamedRow], wanted: dict[str, dict[str, Any]], **common: Any
) -> dict[str, Any]:
    unmatched = {row.name: row for row in present}
    rows = {}
    for position, (name, columns) in enumerate(wanted.items()):
        row = rows[name] = unmatched.pop(name, None) or model(name=name, **common)
        for column, value in (columns | {"position": position}).items():
            setattr(row, column, value)
        row.save()
    for row in unmatched.values():
        row.delete()
    return rows


def _store_factors(rows: StudyRows, base: Base, entries: list[dict[str, Any]]) -> dict[str, Any]:
    """Gives the levels by their factor's name and their own."""
    wanted = _entries(entries, "factor")
    sets = {name: columns["answers"].pop("sets", {}) for name, columns in wanted.items()}
    factors = _match(rows.factors_of(base), FactorRow, wanted, study=rows.study, base=base)
    return {
        name: _match(
            rows.levels(factor),
            SetRow,
            _shapes(sets[name]),
            study=rows.study,
            scale=Scale.LEVEL,
            factor=factor,
        )
        for name, factor in factors.items()
    }


def _store_rules(
    rows: StudyRows,
    base: Base,
    entries: list[dict[str, Any]],
    states: dict[str, StateRow],
    levels: dict[str, dict[str, SetRow]],
    conclusions: dict[str, SetRow],
) -> None:
    rules, conditions = [], []
    for position, entry in enumerate(entries):
        place = f"{base.label} rule {position + 1}"
        for key in ("state", "then", *(["outcome"] if base == Base.REPAIR else [])):
            if key not in entry:
                raise InputError(f"{place} has no “{key}”.")
        outcome = entry.get("outcome")
        rules.append(
            RuleRow(
                study=rows.study,
                base=base,
                position=position,
                state=_named(states, entry["state"], "state", place),
                then=_named(conclusions, entry["then"], "set", place),
                outcome=None if outcome is None else _named(states, outcome, "state", place),
                words=entry.get("words", ""),
                derived=entry.get("derived", False),
            )
        )
        conditions.append(
            [
                _named(_named(levels, factor, "factor", place), level, "level", place)
                for factor, level in entry.get("if", {}).items()
            ]
        )
    insert_rules(rules, conditions)


def insert_rules(rules: list[RuleRow], conditions: list[list[SetRow]]) -> None:
    link = RuleRow.levels.through
    RuleRow.objects.bulk_create(rules)
    link.objects.bulk_create(
        link(rulerow_id=rule.pk, setrow_id=level.pk)
        for rule, levels in zip(rules, conditions, strict=True)
        for level in levels
    )


def _named(rows: Mapping[str, Any], name: str, noun: str, place: str) -> Any:
    if name not in rows:
        hint = suggestion(name, rows)
        raise InputError(f"{place} refers to the {noun} “{name}”, which does not exist.{hint}")
    return rows[name]
