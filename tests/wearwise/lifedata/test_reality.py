import numpy as np
import pytest

from wearwise.examples import load_example
from wearwise.lifedata import LifeData
from wearwise.lifedata.reality import check_study
from wearwise.montecarlo import first_failures


@pytest.fixture(scope="module")
def study():
    return load_example("circuit-breaker")


@pytest.fixture(scope="module")
def lives(study):
    return first_failures(study, None, trials=300, seed=5)


def inspected(lives):
    step = np.median(lives) / 3
    good = lives // step * step
    return LifeData(np.minimum(good + step, 5 * step), good < 5 * step, last_good=good)


def entered_late(lives):
    entries = np.resize([0.3, 0.8], len(lives)) * np.median(lives)
    seen = lives > entries
    return LifeData(lives[seen], seen[seen], entries=entries[seen])


@pytest.mark.parametrize("observe", [lambda x: LifeData(x, x > 0), inspected, entered_late])
def test_a_study_agrees_with_its_own_lives_and_not_with_others(study, lives, observe):
    own = check_study(observe(lives), study, None, 1)
    assert own.agreement == "agrees"
    assert own.ratio == pytest.approx(1, abs=0.2)
    for factor in 0.2, 5:
        assert check_study(observe(lives * factor), study, None, 1).agreement == "gross"


def test_a_fleet_without_failures_can_contradict_a_study(study, lives):
    check = check_study(LifeData([np.median(lives)], [False], [200]), study, None, 1)
    assert (check.agreement, check.callout("the fleet").tone) == ("gross", "danger")


def test_one_young_unit_decides_nothing(study, lives):
    data = LifeData([np.quantile(lives, 0.1)], [False])
    assert check_study(data, study, None, 1).agreement == "undecided"
