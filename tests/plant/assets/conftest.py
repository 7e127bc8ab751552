import pytest

from plant.assets.testing import finished_asset_run, small_asset


@pytest.fixture
def asset(project, analyst):
    return small_asset(project, analyst)


@pytest.fixture
def run(asset, analyst):
    return finished_asset_run(asset, analyst)
