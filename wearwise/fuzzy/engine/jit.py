"""The one way in which the engine's functions are compiled.

There is no fast-math: it would let a row's result depend on its place in a vectorised loop.
numba's cache notices a change only in the file of the function that is called, so delete
`__pycache__` here after editing a function that another file calls.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from wearwise.fuzzy import formulas

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """For a function that Python calls."""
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
