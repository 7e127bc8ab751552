"""Reads an answer that is given by comparison with another: "half that", "same as mineral"."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.phrases.amounts import Fraction, Term
from wearwise.phrases.grammar import Question, meaning, meanings_of
from wearwise.phrases.measures import rounded
from wearwise.phrases.parsing import first_found
from wearwise.phrases.reader import understood
from wearwise.phrases.readings import Unclear
from wearwise.phrases.words import tidy
from wearwise.text import quoted

# Whether each word makes the answer larger (1) or smaller (-1), for a time and for a rate.
_DIRECTIONS = {
    "time": {"longer": 1, "more": 1, "shorter": -1, "less": -1, "faster": -1},
    "rate": {"oftener": 1, "more": 1, "rarer": -1, "less": -1},
}


@dataclass(frozen=True)
class Relative:
    """An answer that is another one times `factor`, plus `offset` in the clock's unit."""

    factor: float = 1
    offset: float = 0
    reference: str | None = None
    """The name of the other answer, if the words gave one."""
    points_to: str = ""
    """Otherwise "that", "before" or "new" for such words, or "" if there were none."""

    def apply(self, shape: Any) -> Any:
        """The other answer's number, corners or bell, changed as was said."""
        if isinstance(shape, dict):
            if shape.get("kind") != "gaussian":
                raise InputError(
                    "The answer that this refers to is a formula. Give a time instead."
                )
            return shape | {"mean": self.apply(shape["mean"]), "sd": shape["sd"] * self.factor}
        if not isinstance(shape, list | tuple):
            return self.apply([shape])[0]
        corners = [rounded(corner * self.factor + self.offset) for corner in shape]
        if self.offset < 0 and min(corners[1:-1] or corners) <= 0:
            raise InputError("That would leave no time at all.")
        return [max(corner, 0) for corner in corners]


@dataclass(frozen=True)
class _Reference:
    name: str | None = None
    points_to: str = ""


def read_relative(
    text: str, clock: Clock, names: Sequence[str] = (), kind: str = "time"
) -> Relative | None:
    """The comparison that the words make, or None if they make none.

    `names` are those of the answers that it may refer to, and `kind` is "time" or "rate".
    """
    found = _comparisons(text, clock, tuple(names), kind)
    if len(found) > 1:
        named = [quoted(one.reference) for one in found if one.reference]
        hint = f" Does it refer to {listing(dict.fromkeys(named), 'or')}?" if named[1:] else ""
        raise Unclear(f"{quoted(text)} can be read in more than one way.{hint}")
    return found[0] if found else None


@lru_cache(maxsize=1024)
def _comparisons(text: str, clock: Clock, names: tuple[str, ...], kind: str) -> list[Relative]:
    question = Question(kind, clock)
    found = {
        replace(change, reference=rest[0].name, points_to=rest[0].points_to) if rest else change
        for change, *rest in first_found(
            tidy(text), question, lambda words: meanings_of(words, "comparison", question), names
        )
    }
    if not found or understood(kind, text, clock):  # "a quarter" is three months
        return []
    # A name or a pointer counts, even if it could also pass for idle words.
    best = [one for one in found if one.reference] or [one for one in found if one.points_to]
    return sorted(best or found, key=repr)


@meaning
def same(question: Question) -> Relative:
    return Relative()


@meaning
def multiplier(question: Question, said: str | Term) -> Term | None:
    value = said.value if isinstance(said, Term) else float(said)
    return Term(value) if value > 0 and said != "1" else None


@meaning
def multiple(question: Question, said: Term | Fraction, change: str = "") -> Relative | None:
    word = change.removeprefix("as ")
    direction = _DIRECTIONS[question.kind].get(word) if word else 1
    if direction is None:
        return None
    if said.value < 1 and change and word == change:  # "a third longer", unlike "a third as long"
        return by_percent(question, Term(100 * said.value), change)
    return Relative(said.value**direction)


@meaning
def by_percent(question: Question, percent: Term, change: str) -> Relative | None:
    share, direction = (
        percent.value / 100,
        _DIRECTIONS[question.kind].get(change.removeprefix("as ")),
    )
    if direction is None:
        return None
    if change.startswith("as "):
        return Relative(share**direction) if share else None
    if change == "faster":
        return Relative(1 / (1 + share))
    factor = 1 + direction * share
    return Relative(rounded(factor)) if factor > 0 else None


@meaning
def percent_up(question: Question, percent: Term) -> Relative | None:
    return by_percent(question, percent, "more")


@meaning
def percent_down(question: Question, percent: Term) -> Relative | None:
    return by_percent(question, percent, "less")


@meaning
def percent_of(question: Question, percent: Term, other: _Reference) -> list[object] | None:
    return [Relative(percent.value / 100), other] if percent.value else None


@meaning
def by_length(question: Question, length: Term, change: str) -> Relative | None:
    direction = _DIRECTIONS["time"].get(change)
    return (
        Relative(offset=direction * length.size) if direction and question.kind == "time" else None
    )


@meaning
def named(question: Question, name: str) -> _Reference:
    return _Reference(name)


@meaning
def that(question: Question) -> _Reference:
    return _Reference(points_to="that")


@meaning
def before(question: Question) -> _Reference:
    return _Reference(points_to="before")


@meaning
def new(question: Question) -> _Reference:
    return _Reference(points_to="new")
