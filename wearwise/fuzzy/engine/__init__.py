"""The compiled inference behind `System`. Importing any module of it loads numba."""
