import pytest

from elicitation.studies import edits
from simulation.runs.testing import finished_run
from wearwise.examples import example_document


@pytest.fixture
def study(project, analyst):
    return edits.create_study(project, analyst, example_document("circuit-breaker"))


@pytest.fixture
def run(study, analyst):
    return finished_run(study, analyst)
