"""The one way in which the engine's functions are compiled.

There is no fast-math: it would let a row's result depend on its place in a vectorised loop.
"""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from wearwise.fuzzy import formulas

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = [Path(formulas.__file__), *sorted(Path(__file__).parent.glob("*.py"))]
_EDITION = zlib.crc32(b"".join(source.read_bytes() for source in _SOURCES))


def kernel(function: Function) -> Function:
    """For a function that Python calls."""
    # numba's cache goes by this name, and would not notice a change in another file's helper.
    function.__qualname__ += f"_{_EDITION:08x}"
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))


def helper(function: Function) -> Function:
    """For a function that only kernels call. It needs no Python wrapper, so it compiles faster."""
    return cast(Function, register_jitable(error_model="numpy")(function))


for formula in (
    formulas.ramp,
    formulas.ease,
    formulas.gaussian,
    formulas.sigmoid,
    formulas.membership,
    formulas.t_norm,
    formulas.s_norm,
):
    helper(formula)
