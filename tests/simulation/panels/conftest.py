from functools import partial

import pytest

from elicitation.studies.edits import create_example
from simulation.panels import comparing


@pytest.fixture(autouse=True)
def quick_comparisons(monkeypatch):
    monkeypatch.setattr(
        comparing, "comparison_plan", partial(comparing.comparison_plan, quick=True)
    )


@pytest.fixture
def stored(project, analyst):
    return create_example(project, analyst, "circuit-breaker")
