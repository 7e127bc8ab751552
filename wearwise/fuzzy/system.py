"""A fuzzy system: variables, rules and operators."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.fuzzy.explanation import Explanation
from wearwise.fuzzy.operators import BY_VALUES, Operators
from wearwise.fuzzy.rules import Rule
from wearwise.fuzzy.shapes import Gaussian, Linear, Shape, Singleton, Triangle, as_exact
from wearwise.fuzzy.variables import Variable

if TYPE_CHECKING:
    from wearwise.fuzzy.engine.inference import Engine

Facts = Mapping[str, float | Shape]


@dataclass(frozen=True)
class System:
    """A fuzzy inference system: inputs, outputs, rules and operators.

    Mamdani, Sugeno or singleton, according to the shapes of the outputs' sets.
    """

    inputs: Sequence[Variable]
    outputs: Sequence[Variable]
    rules: Sequence[Rule]
    operators: Operators = Operators()  # noqa: RUF009 (it is frozen)
    name: str = ""
    clamp: bool = False
    """Count a value outside an input's range as the nearest end."""

    def __post_init__(self) -> None:
        for field in ("inputs", "outputs", "rules"):
            object.__setattr__(self, field, tuple(getattr(self, field)))
        _check_mentions("input", self.inputs, [rule.conditions for rule in self.rules])
        _check_mentions("output", self.outputs, [rule.conclusions for rule in self.rules])
        self._check_exact_sets()

    def infer(self, facts: Facts) -> dict[str, float]:
        """Each output's crisp value, or nan where no rule fires. A fact is a number or a shape."""
        values = self._engine.infer(*self._ordered(facts))
        return {output.name: value for output, value in zip(self.outputs, values, strict=True)}

    def infer_many(self, rows: ArrayLike) -> Floats:
        """From rows × inputs to rows × outputs, with nan where no rule fires."""
        table = np.asarray(rows, dtype=float)
        if table.ndim != 2 or table.shape[1] != len(self.inputs):
            raise InputError(
                f"Expected a table with a column for each of the {len(self.inputs)} inputs, "
                f"but its shape is {table.shape}."
            )
        return self._engine.infer_many(table)

    def explain(self, facts: Facts) -> Explanation:
        """Which rules fired, how strongly, and what they add up to."""
        return self._engine.explain(*self._ordered(facts))

    @cached_property
    def _engine(self) -> "Engine":
        # Imported late: numba takes most of a second to load, and validation does not need it.
        from wearwise.fuzzy.engine.inference import Engine

        return Engine(self.inputs, self.outputs, self.rules, self.operators, self.clamp)

    def _ordered(self, facts: Facts) -> tuple[Floats, dict[int, Shape]]:
        """A number for each input (of a fuzzy fact, its centroid), and the fuzzy facts by place."""
        if unknown := facts.keys() - {variable.name for variable in self.inputs}:
            raise InputError(f"There is no input named “{min(unknown)}”.")
        row = np.empty((1, len(self.inputs)))
        fuzzy = {}
        for place, variable in enumerate(self.inputs):
            if variable.name not in facts:
                raise InputError(f"The input “{variable.name}” needs a value.")
            fact = facts[variable.name]
            if isinstance(fact, Linear):
                raise InputError(f"The input “{variable.name}” needs a number or a fuzzy set.")
            if not isinstance(fact, Shape):
                row[0, place] = fact
            elif exact := as_exact(fact):
                row[0, place] = exact.constant
            else:
                fuzzy[place] = fact
                row[0, place] = _representative(fact, variable)
        return row, fuzzy

    def _check_exact_sets(self) -> None:
        names = {variable.name for variable in self.inputs}
        for variable in self.inputs:
            for name, shape in variable.sets.items():
                if isinstance(shape, Linear):
                    raise InputError(
                        f"“{name}” of the input “{variable.name}” is a linear function, "
                        "which only an output can have."
                    )
        outputs = {variable.name: variable for variable in self.outputs}
        for variable in self.outputs:
            for name, shape in variable.sets.items():
                if isinstance(shape, Linear) and (unknown := shape.coefficients.keys() - names):
                    raise InputError(f"“{name}” depends on “{min(unknown)}”, which is no input.")
        by_centres = self.operators.defuzzifier in BY_VALUES
        for number, rule in enumerate(self.rules, 1):
            for name in rule.negated_conclusions:
                if by_centres or as_exact(outputs[name].sets[rule.conclusions[name]]):
                    raise InputError(
                        f"Rule {number} concludes “not {rule.conclusions[name]}”, but the set "
                        "counts as a single value here, and that cannot be negated."
                    )


def _check_mentions(
    role: str, variables: Sequence[Variable], mentions: Sequence[Mapping[str, str]]
) -> None:
    counts = Counter(variable.name for variable in variables)
    for name, count in counts.items():
        if count > 1:
            raise InputError(f"Two {role}s are named “{name}”.")
    known = {(variable.name, word) for variable in variables for word in variable.sets}
    for number, mentioned in enumerate(mentions, 1):
        if not known.issuperset(mentioned.items()):
            name, word = min(mentioned.items() - known)
            if name not in counts:
                raise InputError(f"Rule {number} mentions “{name}”, which is no {role}.")
            raise InputError(f"Rule {number} mentions “{word}”, which is no set of “{name}”.")


def _representative(fact: Shape, variable: Variable) -> float:
    value = centroid(fact, variable.low, variable.high)
    if math.isnan(value):
        return variable.low if fact.cut(0.5)[1] <= variable.low else variable.high
    return value


def centroid(shape: Shape, low: float, high: float) -> float:
    """The centroid of one set over a range; nan if it has no area there."""
    output = Variable("value", low, high, {"set": shape})
    return System([], [output], [Rule({}, {"value": "set"})]).infer({})["value"]


def warm_up() -> None:
    """Compile, or load from the cache, the code that the usual systems need."""
    for shape in (Triangle(0, 1, 2), Singleton(1), Gaussian(1, 1)):
        centroid(shape, 0, 2)
