"""What changed between two versions of a study, in plain words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal

from wearwise.formatting import exact, listing
from wearwise.readback.items import Item
from wearwise.readback.policy_changes import ADOPTED
from wearwise.readback.sentences import items_of
from wearwise.study.findings import INTERVIEW_KEYS, interview_at
from wearwise.study.forms import Draft
from wearwise.study.renaming import rekeyed, rename_level, rename_state
from wearwise.study.structure import draft_of
from wearwise.study.terms import figure, name_of


@dataclass(frozen=True)
class Change:
    """One difference between two versions, with the sentences before and after."""

    interview: str
    kind: Literal["added", "removed", "changed"]
    title: str
    before: str
    after: str

    @property
    def sentence(self) -> str:
        if self.kind == "changed":
            return f"{self.title}. Before: {self.before} Now: {self.after}"
        return f"{self.kind.capitalize()}: {self.title}. {self.before or self.after}"


def compare_documents(old: object, new: object) -> list[Change]:
    """The differences between two study documents.

    Each is listed once: a rename or a moved set is not repeated for every rule that uses it.
    """
    earlier, later = draft_of(old), draft_of(new)
    changes = list(_carry_renames(earlier, later))
    before = {item.key: item for item in (*_notes(earlier), *items_of(earlier))}
    for item in (*_notes(later), *items_of(later)):
        was = before.pop(item.key, None)
        if was is None:
            changes.append(Change(item.interview, "added", item.title, "", _text(item)))
        elif (was.content, was.words) != (item.content, item.words):
            changes.append(Change(item.interview, "changed", item.title, *_difference(was, item)))
    changes += [
        Change(was.interview, "removed", was.title, _text(was), "") for was in before.values()
    ]
    return sorted(changes, key=lambda change: INTERVIEW_KEYS.index(change.interview))


def _notes(draft: Draft) -> Iterator[Item]:
    """What is written down but not put to the expert."""
    for key in ("name", "description"):
        if text := draft[key]:
            yield Item(key, (), "primer", f"The study’s {key}", name_of(text), (key,), text)
    if pool := draft["pool"]:
        weights = [(pool["own_name"], pool["own_weight"])]
        weights += [(each["name"], each["weight"]) for each in pool["opinions"]]
        sentence = f"The weights are {listing(f'{who} {figure(share)}' for who, share in weights)}."
        yield Item("pool", (), "parameters", "The pool of experts", sentence, ("pool",), pool)
    for key, text in draft["words"].items():
        interview = interview_at(("words", key))
        if text and key != ADOPTED:
            title = f"The expert’s answer on {key.rpartition('.')[2].replace('_', ' ')}"
            yield Item("answer", (key,), interview, title, name_of(text), ("words", key), text)


def _lines(item: Item) -> list[str]:
    said = [f"The expert said: {name_of(item.words)}."] if item.words else []
    return [item.sentence, *item.details, *said]


def _text(item: Item) -> str:
    return " ".join(_lines(item))


def _difference(was: Item, now: Item) -> tuple[str, str]:
    before, after = _lines(was), _lines(now)
    if before == after:  # The change is finer than the words.
        pairs = [
            (a, b) for a, b in zip_longest(_values(was.content), _values(now.content)) if a != b
        ]
        return (
            f"{', '.join(a or '' for a, _ in pairs)}.",
            f"{', '.join(b or '' for _, b in pairs)}.",
        )
    gone = [line for line in before if line not in after]
    come = [line for line in after if line not in before]
    if not (gone or come):
        return " ".join(before), " ".join(after)
    return " ".join(gone) or "Nothing was said of this.", " ".join(come) or "That is left out."


def _values(content: Any, name: str = "") -> Iterator[str]:
    if isinstance(content, dict):
        for key, value in content.items():
            yield from _values(value, name or key)
    elif isinstance(content, list):
        for value in content:
            yield from _values(value, name)
    else:
        value = exact(content) if isinstance(content, float) else str(content or "nothing")
        yield f"{value} in {name_of(name)}" if name else value


def _rename(interview: str, title: str, old: str, new: str) -> Change:
    return Change(interview, "changed", title, f"{name_of(old)}.", f"{name_of(new)}.")


def _carry_renames(earlier: Draft, later: Draft) -> Iterator[Change]:
    """Report the renames, and apply them to the earlier draft."""
    rules = [*earlier["ageing"]["rules"], *earlier["repair"]["rules"]]
    for old, new in _renamed_parts(earlier["states"], later["states"], "failure_rate", "symptoms"):
        yield _rename("states", "The name of a state", old, new)
        for rule in rules:
            rule.update({key: new for key in ("state", "outcome") if rule.get(key) == old})
        for factor in earlier["factors"]:
            rename_state(factor, old, new)
    for old, new in _renamed_parts(earlier["indicators"], later["indicators"], "unit", "method"):
        yield _rename("states", "The name of an indicator", old, new)
        for state in (each for each in earlier["states"] if each["limits"]):
            state["limits"] = rekeyed(state["limits"], old, new)
    for base, before, after in (
        ("ageing", earlier["factors"], later["factors"]),
        ("repair", earlier["repair"]["factors"], later["repair"]["factors"]),
    ):
        interview = "factors" if base == "ageing" else "maintenance"
        yield from _carry_factors(earlier[base], before, after, interview)
        for old, new in _renamed_sets(earlier[base], later[base]):
            noun = "transition time" if base == "ageing" else "likelihood"
            interview = "ageing" if base == "ageing" else "maintenance"
            yield _rename(interview, f"The name of a {noun}", old, new)
            for rule in earlier[base]["rules"]:
                rule["then"] = new if rule["then"] == old else rule["then"]


def _carry_factors(
    base: Draft, before: Sequence[Draft], after: Sequence[Draft], interview: str
) -> Iterator[Change]:
    for old, new in _renamed_parts(before, after, "range", "sets"):
        yield _rename(interview, "The name of a factor", old, new)
        for rule in base["rules"]:
            rule["if"] = rekeyed(rule["if"], old, new)
        for shape in base["sets"].values():
            if isinstance(shape, dict) and "coefficients" in shape:
                shape["coefficients"] = rekeyed(shape["coefficients"], old, new)
    by_name = {factor["name"]: factor for factor in after}
    for factor in before:
        name = factor["name"]
        for old, new in _renamed_sets(factor, by_name.get(name, factor)):
            title = f"The name of a level of {name_of(name)}"
            yield _rename(interview, title, old, new)
            rename_level(factor, old, new)
            for rule in base["rules"]:
                if rule["if"].get(name) == old:
                    rule["if"][name] = new


def _renames(
    before: Sequence[str], after: Sequence[str], alike: Callable[[int], bool]
) -> list[tuple[int, str, str]]:
    """A name that is gone, where a new one stands for much the same thing."""
    return [
        (place, old, new)
        for place, (old, new) in enumerate(zip(before, after, strict=False))
        if old and new and old not in after and new not in before and alike(place)
    ]


def _renamed_parts(
    before: Sequence[Draft], after: Sequence[Draft], *keys: str
) -> Iterator[tuple[str, str]]:
    def alike(place: int) -> bool:
        pairs = [(before[place][key], after[place][key]) for key in keys]
        return all(a == b for a, b in pairs) or any(a and a == b for a, b in pairs)

    names = ([part["name"] for part in parts] for parts in (before, after))
    for place, old, new in _renames(next(names), next(names), alike):
        before[place]["name"] = new
        yield old, new


def _renamed_sets(before: Draft, after: Draft) -> Iterator[tuple[str, str]]:
    shapes = list(zip(before["sets"].values(), after["sets"].values(), strict=False))
    for _, old, new in _renames(
        list(before["sets"]), list(after["sets"]), lambda at: shapes[at][0] == shapes[at][1]
    ):
        before["sets"] = rekeyed(before["sets"], old, new)
        yield old, new
