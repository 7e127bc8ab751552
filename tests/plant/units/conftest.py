import pytest

from elicitation.studies.edits import create_study
from plant.units.access import register_of
from tests.plant.units.driving import Pages, bearing


@pytest.fixture
def study(project, analyst):
    return create_study(project, analyst, bearing())


@pytest.fixture
def pages(study, analyst_client):
    return Pages(analyst_client, register_of(study))
