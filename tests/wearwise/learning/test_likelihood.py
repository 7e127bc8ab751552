"""The likelihood against closed forms, matrix exponentials and plain quadrature."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.linalg import expm

from tests.wearwise.learning.fleets import Truth, document_of, study_of
from wearwise.inspections import UnitRecord
from wearwise.learning.kernel import Grid
from wearwise.learning.likelihood import Likelihood, histories_of
from wearwise.learning.spells import Cutter
from wearwise.learning.wear import Setting
from wearwise.study import parse_study

MARKOV = Truth(spreads=(1, 1))
NEW = (0, "installed")


def seen(time, state):
    return time, "inspection", state


def chance(truth, *events, group=None):
    setting = Setting(study_of(truth))
    cutter, records = Cutter(setting), [UnitRecord("A", *event) for event in events]
    likelihood = Likelihood(cutter, histories_of(cutter, records, group and {"A": group})[0])
    return math.exp(likelihood(setting.wear, Grid(np.ones(len(truth.rates)), 64, 64)))


def moves(truth, time):
    """The Markov chain's chances of each state, with no failure."""
    onward = 1 / np.array(truth.times)
    return expm((np.diag(onward, 1) - np.diag(np.append(onward, 0) + truth.rates)) * time)


def stay(truth, state):
    shape = truth.spreads[state] ** -2
    return stats.gamma(shape, scale=truth.times[state] / shape)


def test_a_spread_of_one_is_a_markov_chain():
    events = NEW, seen(5000, 0), seen(9000, 0), seen(20_000, 1), (26_000, "failure")
    expected = moves(MARKOV, 9000)[0, 0] * moves(MARKOV, 11_000)[0, 1]
    expected *= moves(MARKOV, 6000)[1] @ MARKOV.rates
    assert chance(MARKOV, *events) == pytest.approx(expected, rel=1e-4)


def test_two_states_can_be_passed_between_two_inspections():
    expected = moves(MARKOV, 7000)[0, 2]
    assert chance(MARKOV, seen(100, 0), seen(7100, 2)) == pytest.approx(expected, rel=1e-4)


def test_a_hidden_failure_happened_since_the_last_inspection():
    hidden = replace(MARKOV, hidden=True)
    events = NEW, seen(9000, 1), (11_000, "in_service"), (14_000, "failure")
    expected = moves(MARKOV, 9000)[0, 1] * (1 - moves(MARKOV, 5000)[1].sum())
    assert chance(hidden, *events) == pytest.approx(expected, rel=1e-3)


def test_a_missed_state_is_weighed_as_the_study_says():
    reports = np.array([[1, 0, 0], [0.2, 0.8, 0], [0, 0.2, 0.8]])
    findings, weights = [0, 0, 1, 0, 1], np.array([1.0, 0, 0])
    for finding in findings:
        weights = weights @ moves(MARKOV, 4000) * reports[:, finding]
    events = [seen(4000 * (n + 1), finding) for n, finding in enumerate(findings)]
    assert chance(replace(MARKOV, miss=0.2), NEW, *events) == pytest.approx(weights.sum(), rel=1e-3)


@pytest.mark.parametrize("spreads", [(0.35, 0.45), (0.04, 0.04), (2, 0.2)])
def test_gamma_stays_against_quadrature(spreads):
    truth = Truth(spreads=spreads)
    first, second, rates = stay(truth, 0), stay(truth, 1), truth.rates

    def density(worn):
        lasted = 26_500 - worn
        return first.pdf(worn) * second.sf(lasted) * math.exp(-rates[0] * worn - rates[1] * lasted)

    expected = integrate.quad(density, 15_000, 18_000)[0]
    events = NEW, seen(15_000, 0), seen(18_000, 1), seen(26_500, 1)
    assert chance(truth, *events) == pytest.approx(expected, rel=1e-3)


def test_a_unit_first_seen_in_mid_life_has_been_in_its_state_for_an_unknown_time():
    truth = Truth()

    def lasting(beyond):
        def running(age):
            return stay(truth, 0).sf(age) * math.exp(-truth.rates[0] * age)

        return integrate.quad(running, beyond, 200_000)[0]

    events = seen(50_000, 0), seen(62_000, 0)
    assert chance(truth, *events) == pytest.approx(lasting(12_000) / lasting(0), rel=1e-5)


def test_a_unit_first_seen_at_time_0_is_new():
    truth = Truth(rates=(0, 0, 0))
    expected = stay(truth, 0).sf(12_000)
    assert chance(truth, seen(0, 0), seen(12_000, 0)) == pytest.approx(expected, rel=1e-6)


def test_a_repair_begins_a_state_again_or_changes_nothing():
    truth = replace(MARKOV, repair_helps=0.7)
    events = NEW, seen(9000, 1), (9000, "repair"), seen(15_000, 1)
    after = 0.7 * moves(truth, 6000)[0, 1] + 0.3 * moves(truth, 6000)[1, 1]
    assert chance(truth, *events) == pytest.approx(moves(truth, 9000)[0, 1] * after, rel=3e-3)


def test_an_unknown_group_is_one_group_for_all_of_a_units_lives():
    truth = Truth(harsh_ratio=0.5)
    events = NEW, seen(9000, 1), (9000, "replacement"), seen(19_000, 1)
    known = [chance(truth, *events, group=f"Site: {level}") for level in ("mild", "harsh")]
    assert known[1] > 10 * known[0]
    assert chance(truth, *events) == pytest.approx(sum(known) / 2)


def test_conditions_that_change_slowly_add_to_the_spread():
    """Half the time is harsh, at a quarter of the mild time, so four stays in five are harsh."""
    document = document_of(Truth(harsh_ratio=0.25))
    steps = [{"duration": 60_000, "value": level} for level in (0, 1)]
    document["factors"][0]["process"] = {"kind": "cycle", "steps": steps}
    progress = np.cumsum(np.tile(np.repeat([1 / 10_000, 1 / 2500], 60_000), 10))
    stays = np.diff(np.searchsorted(progress, np.arange(0.37, progress[-1])))
    setting = Setting(parse_study(document))
    assert setting.unsteadiness[1] == pytest.approx(stays.std() / stays.mean(), rel=0.15)
    assert setting.whole_spreads(setting.wear)[1] > 0.7
