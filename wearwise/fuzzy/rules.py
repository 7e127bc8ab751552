"""An if-then rule."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from wearwise.errors import InputError
from wearwise.fuzzy.frozen import FrozenDict


@dataclass(frozen=True)
class Rule:
    """A rule: if these conditions hold, then those conclusions.

    Both mappings go from a variable's name to the name of one of its sets.

    An input that is left out does not matter, so a rule without conditions always fires.
    """

    conditions: Mapping[str, str]
    conclusions: Mapping[str, str]
    weight: float = 1
    connective: Literal["and", "or"] = "and"
    negated: frozenset[str] = frozenset()
    """The inputs whose condition reads "is not"."""
    negated_conclusions: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "conditions", FrozenDict(self.conditions))
        object.__setattr__(self, "conclusions", FrozenDict(self.conclusions))
        if not 0 <= self.weight <= 1:
            raise InputError(f"A rule's weight must be between 0 and 1, not {self.weight:g}.")
        if self.connective not in ("and", "or"):
            raise InputError(f"Conditions are joined by “and” or “or”, not “{self.connective}”.")
        if self.negated or self.negated_conclusions:
            self._freeze_negations("negated", self.conditions)
            self._freeze_negations("negated_conclusions", self.conclusions)

    def _freeze_negations(self, field: str, mentioned: Mapping[str, str]) -> None:
        names = frozenset(getattr(self, field))
        if unknown := names - mentioned.keys():
            raise InputError(f"A rule negates “{min(unknown)}”, which it does not mention.")
        object.__setattr__(self, field, names)
