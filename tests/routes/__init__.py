"""Who may use each route. tests/test_routes.py walks them all, and fails on an undeclared one.

Each module here lists an app's `ROUTES`. Its `arguments(world)` makes the rows that those routes
need, and returns the URL arguments by name.
"""

from dataclasses import dataclass, field

ANALYST = frozenset({"analyst"})
EXPERT = frozenset({"expert"})
MANAGER = frozenset({"manager"})
MEMBERS = ANALYST | EXPERT | MANAGER
LOGGED_IN = MEMBERS | {"outsider"}
ANYONE = LOGGED_IN | {"nobody"}


@dataclass(frozen=True)
class Route:
    """A URL name, and who may GET and POST it. A method left out must be refused to all."""

    name: str
    get: frozenset = frozenset()
    post: frozenset = frozenset()
    kwargs: dict = field(default_factory=dict)
    query: dict = field(default_factory=dict)
    data: dict = field(default_factory=dict)
