"""The one way in which the library compiles its inner loops with numba.

There is no fast-math: it would let a row's result depend on its place in a vectorised loop.
"""

import operator
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.types.containers import BaseTuple
from numba.extending import intrinsic, register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy"}
# The other packages whose steps a package's kernels use.
_BUILT_ON = {"assets": ("montecarlo",)}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code for the next start.

    numba notices a change only in the function's own file, and not in the helpers and constants
    that it has built in. So the cached code is named after all the source of the function's
    package, and a kernel may use compiled code from that package alone, and from `_BUILT_ON`.
    """
    function.__qualname__ += f"_{_edition(function.__module__.split('.')[1]):08x}"
    compiled = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # There is nowhere to write, so it is compiled at every start.
        compiled._cache = _QuickCache(function)
    return cast(Function, compiled)


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """numba's cache, but it loads machine code without first loading the whole compiler.

    That would be a quarter of a command's start. The code needs only numba's memory routines.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def helper(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it runs as it is written."""
    return cast(Function, register_jitable(error_model="numpy")(function))


def step(function: Function) -> Function:
    """Like `helper`, for a step of a hot loop. It is inlined, and may not allocate an array.

    Without allocation there is no need to count references, which would cost more than the step.
    """
    compile_ = register_jitable(error_model="numpy", forceinline=True, _nrt=False)
    return cast(Function, compile_(function))


def local_record(fields: np.dtype[Any]) -> Callable[[], Any]:
    """A function that gives compiled code a zeroed record, valid until its caller returns.

    The fields of such a record can stay in registers, unlike those of one in an array.
    """
    record = numba.from_dtype(fields)

    def allocate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        room = cgutils.alloca_once(builder, context.get_data_type(record), zfill=True)
        room.align = 8
        return room

    return cast(Callable[[], Any], intrinsic(lambda typing: (record(), allocate)))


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
"""In compiled code, `row_of(stack, n)` is a named tuple with row `n` of each of its arrays."""


@cache
def _edition(package: str) -> int:
    sources = [Path(__file__)]
    for name in package, *_BUILT_ON.get(package, ()):
        sources += sorted((Path(__file__).parent / name).rglob("*.py"))
    return zlib.crc32(b"".join(source.read_bytes() for source in sources))
