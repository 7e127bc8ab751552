import pytest

from wearwise.examples import example_document

ABSENT = object()


@pytest.fixture
def breaker():
    return example_document("circuit-breaker")


@pytest.fixture
def pump():
    return example_document("slurry-pump")


@pytest.fixture
def put():
    """`put(document, "states.0.name", value)` sets a value; without one it removes the key."""

    def put(document, path, value=ABSENT):
        steps = path.split(".") if isinstance(path, str) else path
        *parents, last = (int(step) if str(step).isdigit() else step for step in steps)
        for step in parents:
            document = (
                document.setdefault(step, {}) if isinstance(document, dict) else document[step]
            )
        if value is ABSENT:
            del document[last]
        else:
            document[last] = value

    return put


@pytest.fixture
def paths():
    """Every location in a document, with its value."""

    def paths(node, at=()):
        members = node.items() if isinstance(node, dict) else enumerate(node)
        for key, value in members:
            yield (*at, key), value
            if isinstance(value, dict | list):
                yield from paths(value, (*at, key))

    return paths
