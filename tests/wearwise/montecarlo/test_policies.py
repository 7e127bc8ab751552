"""The pace of inspections, the age limit, hidden failures, discounting, each state's repair."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from tests.wearwise.montecarlo.builders import assert_near, chain, outages, stored
from tests.wearwise.montecarlo.event_loop import EventLoop
from wearwise.montecarlo import examine, first_failures, optimise, simulate


def with_states(study, **fields):
    """The study with a value of each field for each state."""
    states = tuple(
        state.model_copy(update={key: values[n] for key, values in fields.items()})
        for n, state in enumerate(study.states)
    )
    return study.model_copy(update={"states": states})


def test_a_proof_test_has_its_closed_form():
    rate, interval = 1e-4, 4000
    study = chain([rate], mission=10 * interval, hidden_failures=True, schedule="calendar")
    (point,) = simulate(study, [interval], trials=20_000).intervals
    fails = -math.expm1(-rate * interval)
    assert_near(point.unavailability, point.unavailability_se, 1 - fails / (rate * interval))
    assert_near(point.failures, point.failures_se, 10 * fails)
    assert point.downtime["hidden"] == point.unavailability
    assert point.unavailability + sum(point.time_in_state) == pytest.approx(1)


def test_discounted_age_replacement_has_its_closed_form():
    """The life is gamma: the second state fails at once. The mission is as good as endless."""
    age, rate = 2400, 0.2
    study = chain([0, 1e3], [3200], mission=160_000, replace_at_age=age, discount_rate=rate)
    point = simulate(with_states(study, spread=[0.5, None]), [1e6], trials=20_000).run_to_failure
    life, force = stats.gamma(4, scale=800), math.log1p(rate) / study.clock.year
    failing, _ = integrate.quad(lambda time: math.exp(-force * time) * life.pdf(time), 0, age)
    lasting = math.exp(-force * age) * life.sf(age)
    assert_near(
        point.cost, point.cost_se, (1000 * failing + 100 * lasting) / (1 - failing - lasting)
    )


def events(study, interval):
    return [(each.time, each.kind) for each in examine(study, interval, trials=2).lives[0].events]


def test_the_wait_follows_the_state_reported_and_a_new_component():
    study = chain([0, 0, 0], [250, 100], ["none", "none", "replace"], 560, first_interval_factor=2)
    found = events(with_states(study, interval_factor=[1, 0.25, 1]), 100)
    assert [time for time, _ in found] == [200, 300, 325, 350, 350, 550]


@pytest.mark.parametrize("kind", ["time", "operations"])
def test_the_age_counts_running_time_and_comes_before_an_inspection(kind):
    study = chain([0], mission=330, durations=outages(7), replace_at_age=300, clock={"kind": kind})
    assert events(study, 100) == [
        (100, "inspection"),
        (207, "inspection"),
        (314, "preventive_replacement"),
    ]


def test_the_age_limit_ends_a_hidden_failure_without_an_inspection():
    study = chain([0, 1e9], [50], mission=130, hidden_failures=True, replace_at_age=120)
    assert [(round(time), kind) for time, kind in events(study, 500)] == [
        (50, "hidden"),
        (120, "corrective_replacement"),
    ]
    assert first_failures(study, None, trials=2) == pytest.approx([50, 50])


def test_never_testing_for_a_hidden_failure_is_not_called_best_in_silence():
    result = optimise(chain([1e-3], hidden_failures=True, objective="cost"), trials=250)
    assert result.recommended.interval is None
    assert "lost unnoticed" in result.optimum.sentence


@pytest.mark.parametrize(
    "options",
    [
        {"first_interval_factor": 2.5},
        {"hidden_failures": True},
        {"hidden_failures": True, "schedule": "calendar"},
    ],
    ids=str,
)
def test_the_policies_together_agree_with_a_literal_event_loop(options):
    common = {"replace_at_age": 7000, "discount_rate": 0.25, "downtime_cost": 40}
    study = stored("slurry-pump", mission=25_000, miss_probability=0.2, **common, **options)
    calm = study.factors[0].process.model_copy(update={"mean_time_between_changes": 5000})
    factors = study.factors[0].model_copy(update={"process": calm}), *study.factors[1:]
    study = with_states(
        study.model_copy(update={"factors": factors}),
        spread=[0.6, 0.4, 0.5, None],
        failure_rate=[2e-5, 1e-4, 3e-4, 1e-3],
        action=["none", "repair", "repair", "replace"],
        repair_cost=[None, 50, 4000, None],
        repair_duration=[None, None, 60, None],
        interval_factor=[1] * 4 if study.schedule == "calendar" else [1.5, 0.7, 0.3, 1],
    )
    (point,) = simulate(study, [1300], trials=10_000).intervals
    loop = EventLoop(study)
    histories = [loop.history(1300) for _ in range(300)]
    for name in "unavailability", "cost", "failures", "repairs", "replacements":
        values = np.array([history[name] for history in histories])
        error = math.hypot(values.std() / math.sqrt(len(values)), getattr(point, f"{name}_se"))
        assert_near(getattr(point, name), error, values.mean())
