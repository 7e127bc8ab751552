"""Fixtures for every test: a project with one person in each role, and an outsider."""

import gc
from pathlib import Path
from typing import NamedTuple

import pytest
from django.test import Client
from hypothesis import HealthCheck, settings

import portal.celery  # noqa: F401
from accounts.models import Project, Role, User
from portal.cli import main

settings.register_profile(
    "wearwise",
    derandomize=True,
    deadline=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("wearwise")


def pytest_itemcollected(item):
    """Mark tests by what they use, for `-m database` and `-m "not browser"`."""
    fixtures = set(item.fixturenames)
    if "browser" in fixtures:
        item.add_marker("browser")
    elif fixtures & {"db", "transactional_db"} or item.get_closest_marker("django_db"):
        item.add_marker("database")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Run browser tests last: Playwright leaves an event loop running, which Django refuses."""
    items.sort(key=lambda item: "browser" in item.fixturenames)


def pytest_collection_finish():
    """Spare the collector every later scan of the modules, which stay to the end."""
    gc.freeze()


@pytest.fixture
def project(db):
    project = Project.objects.create(name="Substation")
    for role in Role:
        user = User.objects.create(username=role.value, name=role.label)
        project.memberships.create(user=user, role=role)
    return project


@pytest.fixture
def analyst(project):
    return User.objects.get(username="analyst")


@pytest.fixture
def expert(project):
    return User.objects.get(username="expert")


@pytest.fixture
def manager(project):
    return User.objects.get(username="manager")


@pytest.fixture
def outsider(db):
    """An analyst, but of another project."""
    user = User.objects.create(username="outsider", name="Outsider")
    Project.objects.create(name="Elsewhere").memberships.create(user=user, role=Role.ANALYST)
    return user


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def analyst_client(analyst):
    return client_of(analyst)


@pytest.fixture
def expert_client(expert):
    return client_of(expert)


@pytest.fixture
def manager_client(manager):
    return client_of(manager)


@pytest.fixture
def outsider_client(outsider):
    return client_of(outsider)


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("there are no reference files beside the checkout")
    return folder


@pytest.fixture(scope="session")
def outside(shared):
    """Other people's public files, which are not ours to redistribute."""
    if not (shared / "outside").is_dir():
        pytest.skip("there are no third-party files beside the checkout")
    return shared / "outside"


class Finished(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs `wearwise ARGS…` in this process."""

    def run(*args):
        try:
            code = main([str(arg) for arg in args])
        except SystemExit as stop:
            code = stop.code
        return Finished(code, *capsys.readouterr())

    return run
