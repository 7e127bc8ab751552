"""The answers that refer to a row by its name, and so must follow a rename. Only `edits` calls."""

from elicitation.studies.models import (
    Base,
    FactorRow,
    IndicatorRow,
    NamedRow,
    Scale,
    SetRow,
    StateRow,
    StoredStudy,
)
from elicitation.studies.rows import StudyRows
from wearwise.study.pools import rename_pooled_factor, rename_pooled_level, rename_pooled_state
from wearwise.study.renaming import rekeyed, rename_level, rename_state


def carry_name(rows: StudyRows, row: NamedRow | StoredStudy, name: str | None) -> None:
    """Call it while the row still has its old name. None is for a row that is being deleted."""
    match row:
        case FactorRow():
            _in_coefficients(rows, row, name)
        case IndicatorRow():
            _in_limits(rows, row, name)
        case SetRow(scale=Scale.LEVEL):
            factor = rows.factor_of(row)
            rename_level(factor.answers, row.name, name)
            factor.save()
        case StateRow() if name:
            for factor in (each for each in rows.factors if "effects" in each.answers):
                rename_state(factor.answers, row.name, name)
                factor.save()
    if name:
        _in_pool(rows, row, name)


def _in_coefficients(rows: StudyRows, factor: FactorRow, name: str | None) -> None:
    for row in rows.times if factor.base == Base.AGEING else rows.likelihoods:
        if isinstance(row.shape, dict) and factor.name in row.shape.get("coefficients", {}):
            row.shape["coefficients"] = rekeyed(row.shape["coefficients"], factor.name, name)
            row.save()


def _in_limits(rows: StudyRows, indicator: IndicatorRow, name: str | None) -> None:
    for state in (each for each in rows.states if "limits" in each.answers):
        if limits := rekeyed(state.answers.pop("limits"), indicator.name, name):
            state.answers["limits"] = limits
        state.save()


def _in_pool(rows: StudyRows, row: NamedRow | StoredStudy, name: str) -> None:
    """The other experts' answers are among the study's own, which the edit saves."""
    if not (pool := rows.study.answers.get("pool")):
        return
    match row:
        case StateRow():
            rename_pooled_state(pool, row.name, name)
        case FactorRow():
            rename_pooled_factor(pool, row.base, row.name, name)
        case SetRow(scale=Scale.LEVEL):
            factor = rows.factor_of(row)
            rename_pooled_level(pool, factor.base, factor.name, row.name, name)
