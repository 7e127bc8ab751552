"""The shapes of a draft's sets."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pydantic import TypeAdapter

from wearwise.fuzzy import Shape
from wearwise.study import schema
from wearwise.study.systems import shape_of

_SET: TypeAdapter[schema.FuzzySet] = TypeAdapter(schema.FuzzySet)


def finished_shape(written: Any) -> Shape | None:
    """The shape of a set as a study file writes it, or None if the set is unfinished."""
    with suppress(ValueError):
        return shape_of(_SET.validate_python(written))
    return None


def finished_shapes(sets: Mapping[str, Any]) -> dict[str, Shape]:
    return {word: shape for word, written in sets.items() if (shape := finished_shape(written))}
