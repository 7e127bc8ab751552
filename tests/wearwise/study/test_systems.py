import numpy as np
import pytest

from wearwise import fuzzy
from wearwise.examples import load_example
from wearwise.study import schema
from wearwise.study.systems import ageing_system, ageing_system_from, repair_system, shape_of

BREAKER = load_example("circuit-breaker")


def test_the_breakers_transition_times_are_exact_and_clamped():
    times = ageing_system(BREAKER).infer_many([[10], [30], [50], [70]])
    expected = [[400, 46400 / 9], [400, 18400 / 7], [400, 1200], [400, 1200]]
    assert times == pytest.approx(np.array(expected), rel=1e-14)


def test_sampling_gives_the_thesis_figures():
    ageing = BREAKER.ageing.model_copy(update={"operators": schema.Operators(samples=101)})
    system = ageing_system_from([state.name for state in BREAKER.states], BREAKER.factors, ageing)
    assert system.infer_many([[10], [30], [50]])[:, 1].round(1).tolist() == [5172.2, 2628.2, 1200.6]


def test_repairs_grow_less_effective():
    system, outcomes = repair_system(BREAKER, "Worn")
    assert outcomes == ("Worn", None)
    assert system.infer_many([[0], [5], [9]])[:, 0].round(4).tolist() == [0.6667, 0.4024, 0.3333]


def test_a_state_without_repair_rules_has_no_outcomes():
    system, outcomes = repair_system(BREAKER, "As new")
    assert outcomes == ()
    assert system.infer_many([[1]]).shape == (1, 0)


def test_each_way_of_writing_a_set_has_its_shape():
    assert shape_of(4) == fuzzy.Singleton(4)
    assert shape_of((1, 2, 3)) == fuzzy.Triangle(1, 2, 3)
    assert shape_of(schema.GaussianSet(mean=1, sd=2)) == fuzzy.Gaussian(1, 2)
    assert shape_of(schema.LinearSet(coefficients={"a": 2})) == fuzzy.Linear(0, {"a": 2})
