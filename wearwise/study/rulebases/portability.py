"""What is changed on the way out so that other tools accept a file, and undone on the way in.

Octave splits a name at a space or punctuation, and wants every side of a set to slope. A rule
without conditions is not read alike everywhere, so it gets one that always holds.
"""

import re
from collections.abc import Iterable

from wearwise.fuzzy import Shape, Trapezoid, Triangle
from wearwise.fuzzy.fis.reading import unused_name

ANYTHING = "(any)"
"""The name of the set that always holds, and of the input that holds it if there is no other."""


def file_names(names: Iterable[str]) -> dict[str, str]:
    """For each name in the study, its name in a file."""
    taken = {ANYTHING}
    spelt = {}
    for name in names:
        plain = re.sub(r"""[\s='"‘’“”:,\[\]%#]+""", "_", name)
        spelt[name] = unused_name(plain, taken, "_")
        taken.add(spelt[name])
    return spelt


def known_names(found: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each name in a file that means one of the study's, that one."""
    spelt = file_names(known)
    exact = {name: name for name in spelt} | {plain: name for name, plain in spelt.items()}
    loose = {_folded(name): name for name in spelt}
    found = list(found)
    matches: dict[str, str] = {}
    for lookup, key in ((exact, str), (loose, _folded)):
        for name in found:
            match = lookup.get(key(name))
            if match is not None and name not in matches and match not in matches.values():
                matches[name] = match
    return matches


def study_names(found: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """The same, and a readable name of its own for each of the others."""
    found, known = list(found), list(known)
    names = known_names(found, known)
    taken = {*known}
    for name in found:
        if name not in names:
            names[name] = unused_name(name.replace("_", " ").strip() or name, taken)
            taken.add(names[name])
    return names


def _folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", name).casefold()


def with_shoulders(shape: Shape, low: float, high: float, reach: float) -> Shape:
    """Let a side that lies wholly outside the range slope over `reach`, or stand upright at 0.

    No membership within the range changes.
    """
    if not isinstance(shape, Triangle | Trapezoid) or shape.left == shape.right:
        return shape
    _, left, left_top, right_top, right = shape.formula
    if left_top <= low <= right_top:
        left, left_top = low - reach, low
    if left_top <= high <= right_top:
        right_top, right = high, high + reach
    if isinstance(shape, Triangle):
        return Triangle(left, left_top, right)
    return Trapezoid(left, left_top, right_top, right)
