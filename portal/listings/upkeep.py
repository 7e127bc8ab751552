from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def upkeep() -> Iterator[None]:
    yield
