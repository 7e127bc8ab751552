import pytest

from elicitation.studies.edits import create_example


@pytest.fixture
def stored(project, analyst):
    return create_example(project, analyst, "circuit-breaker")
