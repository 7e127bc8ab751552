import pytest

from assessments.faulttrees.models import StoredTree
from wearwise.faulttree import motor_example


@pytest.fixture
def motor(project):
    stored = StoredTree(project=project, name="Motor")
    stored.store(motor_example())
    return stored
