"""Many records of arrays as one, so that compiled code can pick any of them by its number.

numba has no quick list of records. So each field is stacked along a new first axis, and
`compiled.row_of` takes one record out again.
"""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

Fields = TypeVar("Fields", bound=tuple[Any, ...])


def stacked(records: Sequence[Fields], axis: int = 0) -> Fields:
    """One named tuple of the same class. A smaller array is padded with its last entries."""
    return type(records[0])(*(_stacked(field, axis) for field in zip(*records, strict=True)))


def _stacked(values: Sequence[Any], axis: int) -> Any:
    shapes = {getattr(value, "shape", ()) for value in values}
    if len(shapes) > 1:
        shape = tuple(map(max, zip(*shapes, strict=True)))
        values = [_padded(value, shape) for value in values]
    return np.ascontiguousarray(np.moveaxis(np.array(values), 0, axis))


def _padded(value: Any, shape: tuple[int, ...]) -> Any:
    if not value.size:
        return np.zeros(shape, dtype=value.dtype)
    for axis, size in enumerate(shape):
        if value.shape[axis] < size:
            value = value.take(np.arange(size), axis=axis, mode="clip")
    return value
