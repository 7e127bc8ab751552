"""Walking a graph of any depth without recursion."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

Key = TypeVar("Key", bound=Hashable)


class CycleError(Exception):
    def __init__(self, path: list[Any]) -> None:
        super().__init__()
        self.path = path

    def __str__(self) -> str:
        steps = [str(step) for step in self.path]
        return " → ".join(steps if len(steps) <= 9 else [*steps[:4], "…", *steps[-4:]])


def bottom_up(roots: Iterable[Key], below: Callable[[Key], Iterable[Key]]) -> list[Key]:
    """All that `roots` reach, depth first from the left, each after everything below it."""
    finished: dict[Key, None] = {}
    for root in roots:
        if root in finished:
            continue
        path = {root: iter(below(root))}
        while path:
            key = next(reversed(path))
            for child in path[key]:
                if child in path:
                    steps = list(path)
                    raise CycleError([*steps[steps.index(child) :], child])
                if child not in finished:
                    path[child] = iter(below(child))
                    break
            else:
                finished[path.popitem()[0]] = None
    return list(finished)
