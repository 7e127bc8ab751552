"""A draft's rule bases as far as they can be inferred with, for the plots and for trying a case."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from pydantic import ValidationError

from elicitation.studies.rows import StudyRows, read
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.study import limits, schema
from wearwise.study.systems import ageing_system_from, shape_of


@contextmanager
def reading_a_draft() -> Iterator[None]:
    """Turn any fault in a draft into one short message, since validation gives the details."""
    try:
        yield
    except (ValidationError, InputError):
        raise InputError(
            "This appears once the factors and words that the rules use are complete."
        ) from None


def check_samples(operators: schema.Operators) -> None:
    if (operators.samples or 0) > limits.SAMPLES:
        raise InputError(f"The limit is {limits.SAMPLES:,} samples.")


def place_in(rows: list[Any], chosen: str | None, default: int) -> int:
    """The place of the row whose id a panel's control sent."""
    return next((place for place, row in enumerate(rows) if str(row.pk) == chosen), default)


def values_to_plot(factor: schema.Variable, points: int) -> Floats:
    """Even steps over the factor's range, or the code of each of its categories."""
    if factor.categorical:
        return np.array([shape_of(level).cut(1)[0] for level in factor.sets.values()])
    return np.linspace(*factor.range, points)


class AgeingModel:
    """The ageing rules of a draft, ready for inference.

    Raises InputError, with a sentence to show instead, while there is nothing to infer.
    """

    def __init__(self, rows: StudyRows) -> None:
        self.clock = rows.clock
        self.states = rows.states[:-1]
        self.factor_rows = [f for f in rows.factors if read(f, "range") and rows.levels(f)]
        document, names = rows.document(), [state.name for state in rows.states]
        rules = [rule for rule in document["ageing"]["rules"] if rule["state"] in names[:-1]]
        if not rules:
            raise InputError("This appears once a transition time has been given.")
        entries: Mapping[str, Any] = {entry["name"]: entry for entry in document["factors"]}
        with reading_a_draft():
            self.factors = [_variable(entries[row.name]) for row in self.factor_rows]
            self.ageing = schema.Ageing.model_validate(document["ageing"] | {"rules": rules})
            check_samples(self.ageing.operators)
            self.system = ageing_system_from(names, self.factors, self.ageing)
            self.nominal = np.array(
                [
                    np.clip(entries[factor.name].get("nominal", factor.range[0]), *factor.range)
                    for factor in self.factors
                ],
                dtype=float,
            )
            self.nominal_times = self.times(self.nominal[None])[0]

    def times(self, conditions: Floats) -> Floats:
        """A row for each row of conditions and a column for each state; nan without an answer."""
        times = self.system.infer_many(conditions)
        return np.where(times > 0, times, np.nan)

    def factors_of(self, state: int) -> set[str]:
        """The names of the factors on which this state's time depends."""
        names: set[str] = set()
        for rule in self.ageing.rules:
            if rule.state == self.states[state].name:
                names.update(rule.conditions)
                names.update(getattr(self.ageing.sets[rule.then], "coefficients", ()))
        return names

    @property
    def richest_state(self) -> int:
        """The first of the states that depend on the most factors."""
        return max(range(len(self.states)), key=lambda state: len(self.factors_of(state)))


def _variable(entry: Mapping[str, Any]) -> schema.Variable:
    return schema.Variable(**{k: entry[k] for k in schema.Variable.model_fields if k in entry})
