"""The compiled inference behind `System`. Importing any module of it loads numba."""

from wearwise.compiled import helper
from wearwise.fuzzy import formulas

# They are written without numba, so that validation can use them without loading it.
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
