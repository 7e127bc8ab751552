"""What the reader gives back: a reading, or a question with the readings to offer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wearwise.errors import InputError


@dataclass(frozen=True)
class Reading:
    """The ends of an answer as it was said, with no margin added.

    Times are in the clock's unit, rates are per that unit, chances run from 0 to 1, and other
    numbers are in the unit that was asked for.
    """

    low: float | None
    """None if the answer is open below, as "up to 4 weeks" is."""
    high: float | None
    """Equal to `low` for one value, and None if the answer is open above."""
    text: str = ""
    """Words that have this reading and no other."""
    usual: float | None = None
    """The most likely value within a range, where the words give one."""
    manner: str = ""
    """"exactly", "give or take" if the ends are a stated margin, or what a rate supposes."""
    grain: float = 0
    """The size of the smallest unit spoken, or 0 for a bare number."""
    basis: str = ""
    """The convention that a rate rests on, as the opening of a sentence."""
    fleet: float | None = None
    """How many units the expert spoke of."""
    currency: str = ""
    """The currency that was named, if any would do."""

    @property
    def is_range(self) -> bool:
        return None not in (self.low, self.high) and self.low != self.high

    @property
    def middle(self) -> float:
        """The one value that stands for the answer. For an open range it is the end given."""
        ends = [end for end in (self.low, self.high) if end is not None]
        return sum(ends) / len(ends) if self.usual is None else self.usual


class Offer(NamedTuple):
    """A reading to choose with one click, which puts `text` in the answer's place."""

    label: str
    text: str
    reading: Reading | None = None


class Unclear(InputError):
    """Words that need a question before a number can be taken from them.

    `pieces` is the text in order, each piece with whether it was understood. `form` names the
    small form that can ask instead: "rate", "length", or "" for none.
    """

    def __init__(
        self,
        message: str,
        offers: Sequence[Offer] = (),
        pieces: Sequence[tuple[str, bool]] = (),
        form: str = "",
    ) -> None:
        super().__init__(message)
        self.offers, self.pieces, self.form = tuple(offers), tuple(pieces), form

    @property
    def readings(self) -> tuple[Reading, ...]:
        return tuple(offer.reading for offer in self.offers if offer.reading)
