"""Records drawn at random, which no plant would keep, still give finite answers."""

import random

import numpy as np
import pytest

from tests.wearwise.learning.fleets import Truth, study_of
from wearwise.inspections import UnitRecord
from wearwise.inspections.records import EVENTS
from wearwise.learning import Forecaster, Learning, LearningOptions, learn, report
from wearwise.study import parse_study


@pytest.mark.parametrize("seed", range(4))
def test_any_records_give_a_valid_study_and_forecasts(seed):
    draw = random.Random(seed)
    stays = draw.choice([1, 2, 2, 3])
    truth = Truth(
        times=[draw.choice([300, 9000]) for _ in range(stays)],
        spreads=[draw.choice([0, 0.04, 0.5, 3]) for _ in range(stays)],
        rates=[draw.choice([0, 1e-5, 1e-2]) for _ in range(stays + 1)],
        miss=draw.choice([0, 0, 0.3]),
        hidden=draw.random() < 0.3,
        repair_helps=draw.choice([None, 0.5]) if stays > 1 else None,
        harsh_ratio=draw.choice([None, None, 0.3]),
    )
    study, units = study_of(truth), "ABCDE"[: draw.randint(1, 5)]
    records = [
        UnitRecord(
            draw.choice(units),
            draw.choice([0, 1, 500, 500.01, 9000, 20_000, 20_000, 1e6]) + draw.choice([0, 0, 70]),
            draw.choice([*EVENTS, *["inspection"] * 6]),
            draw.choice([None, *range(stays + 1)]),
        )
        for _ in range(draw.choice([3, 10, 25]))
    ]
    options = LearningOptions(
        records_alone=draw.random() < 0.5,
        improvements=draw.choice(["judge", "judge", "misreading", "repair"]),
    )
    learning = learn(study, records, options)
    assert Learning.model_validate_json(learning.model_dump_json()) == learning
    assert report.summary_of(study, learning) and report.details_of(study, learning)
    for own in (study, parse_study(learning.document)):
        forecaster, now = Forecaster(own, records, list(units)), np.full(len(units), 25_000)
        assert forecaster.states(now).sum(axis=1) == pytest.approx(1)
        assert np.isfinite(forecaster.failing(now, now + 3000)).all()
        assert (forecaster.draws(now, 5)[1] >= 0).all()
