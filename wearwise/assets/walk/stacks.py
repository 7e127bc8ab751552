"""Many records of arrays as one, so that compiled code can pick any of them by its number.

numba has no quick list of records. So each field is stacked along a new first axis.
"""

import operator
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numba.core import cgutils
from numba.core.types.containers import BaseTuple
from numba.extending import intrinsic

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


def _row_of(typing: Any, stack: Any, index: Any) -> Any:
    lookups = [
        typing.resolve_function_type(operator.getitem, (field, index), {}) for field in stack
    ]
    row = BaseTuple.from_types([each.return_type for each in lookups], stack.instance_class)

    def pick(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        fields = cgutils.unpack_tuple(builder, arguments[0])
        picked = [
            context.get_function(operator.getitem, lookup)(builder, (field, arguments[1]))
            for lookup, field in zip(lookups, fields, strict=True)
        ]
        return context.make_tuple(builder, row, picked)

    return row(stack, index), pick


row_of = cast(Any, intrinsic(_row_of))
"""In compiled code, `row_of(stack, n)` is record `n` of a stack. Its arrays are views."""
