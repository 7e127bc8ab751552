"""The steps of one inference."""

from collections.abc import Mapping
from dataclasses import dataclass

from wearwise.arrays import Floats


@dataclass(frozen=True, eq=False)
class OutputExplanation:
    value: float
    """The crisp result; nan where no rule fires."""
    xs: Floats
    memberships: Floats
    """The aggregate of the fuzzy conclusions at `xs`, which cover the output's range."""
    spikes: tuple[tuple[float, float], ...]
    """The value and total strength of each exact conclusion that fired."""


@dataclass(frozen=True, eq=False)
class Explanation:
    memberships: Mapping[str, Mapping[str, float]]
    """How well each input matches each of its sets."""
    strengths: tuple[float, ...]
    """One for each of the system's rules, its weight included."""
    outputs: Mapping[str, OutputExplanation]

    @property
    def fired(self) -> tuple[tuple[int, float], ...]:
        """The index and strength of each rule that fired, strongest first."""
        fired = [(index, strength) for index, strength in enumerate(self.strengths) if strength > 0]
        return tuple(sorted(fired, key=lambda rule: -rule[1]))
