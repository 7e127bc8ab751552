from itertools import combinations

import numpy as np
import pytest
import skfuzzy

from wearwise.errors import InputError
from wearwise.fmsa import Band, Row, Scale, check_shapes, compare_worksheets, score_rows
from wearwise.fmsa.examples import EXAMPLES

# Murad and others (2020), as printed: to three figures.
TABLE_3 = [(40, 39), (20, 16.7), (6, 5.67), *[(12, 10)] * 2, *[(3, 2.33)] * 3, (1, 2.33)]
TABLE_4 = [
    (60, 70),
    (36, 39),
    *[(144, 103)] * 2,
    (81, 70),
    (54, 70),
    (81, 70),
    (16, 16.7),
    (45, 70),
]
TABLE_6 = {1: 2.33, 3: 2.33, 6: 5.67, 12: 10, 16: 16.7, 20: 16.7, 36: 39, 40: 39, 144: 103}
TABLE_6 |= {45: 70, 54: 70, 60: 70, 81: 70}
SMALL, LARGE = (example.rows for example in EXAMPLES.values())


def graded(det, sev, dgn, pgn, **texts):
    return Row(det=det, sev=sev, dgn=dgn, pgn=pgn, **texts)


def printed(rows):
    return [(score.mpn, float(f"{score.fmpn:.3g}")) for score in score_rows(rows)]


def test_every_triangular_value_of_the_paper_is_reproduced():
    assert printed(SMALL) == TABLE_3
    assert printed(LARGE) == TABLE_4
    assert dict(printed(SMALL + LARGE)) == TABLE_6


def test_an_in_between_grade_blends_two_sets_as_scikit_fuzzy_does():
    x = np.linspace(1, 30, 2901)
    cut_sets = [
        np.fmin(0.75, skfuzzy.trimf(x, [2, 5, 10])),  # 2 × 4 = 8
        np.fmin(0.25, skfuzzy.trimf(x, [5, 10, 15])),  # 3 × 4 = 12
    ]
    (score,) = score_rows([graded(2.25, 4, 1, 1)])
    assert score.mpn == 9
    assert score.fmpn == pytest.approx(skfuzzy.defuzz(x, np.fmax(*cut_sets), "centroid"), abs=1e-3)


def test_equal_rows_share_a_rank_and_ungraded_rows_have_none():
    rows = [graded(5, 4, 5, 5), graded(1, 1, 1, 1), Row(det=1), graded(1, 3, 1, 1)]
    assert [score and score.rank for score in score_rows(rows)] == [3, 1, None, 1]


def test_edited_sets_and_bands_change_the_result():
    scale = Scale((Band("Bad", 1, 2, 9, 50), Band("Good", 100, 200, 300, 500)))
    scores = score_rows([graded(5, 2, 5, 1), graded(3, 2, 3, 3)], scale)
    assert [(score.band, score.fmpn) for score in scores] == [("Bad", 4), ("Good", 200)]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Row(sev=5), "SEV runs from 1"),
        (lambda: Row(det=float("nan")), "DET runs from 1"),
        (lambda: Band("A", 5, 4, 9, 10), "must rise"),
        (lambda: Scale(Scale().bands[:-1]), "must reach 500"),
        (lambda: Scale(Scale().bands[::-1]), "must end its band above"),
    ],
)
def test_impossible_grades_and_scales_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_trapezoids_keep_the_order_of_the_papers_machines():
    assert check_shapes(SMALL + LARGE)[0].holds


def test_the_shape_check_finds_exactly_the_rows_that_swap():
    grades = np.random.default_rng(1).uniform(1, 4, (25, 4)).round(1).tolist()
    rows = [Row(), *(graded(*four) for four in grades)]
    before = score_rows(rows)
    for check in check_shapes(rows):
        swapped = {
            index
            for i, j in combinations(range(1, len(rows)), 2)
            if (before[i].fmpn - before[j].fmpn) * (check.scores[i].fmpn - check.scores[j].fmpn) < 0
            for index in (i, j)
        }
        assert swapped
        assert set(check.overtaken) == swapped


def test_a_comparison_takes_each_causes_best_monitoring():
    pairs = compare_worksheets(SMALL, (*LARGE, graded(1, 1, 1, 1, failure_mode="Leak")))
    assert [(pair.first.mpn, pair.second.mpn) for pair in (pairs[0], pairs[7])] == [
        (40, 60),
        (1, 45),
    ]
    assert all(pair.change > 0 for pair in pairs[:8])
    assert (pairs[8].row.failure_mode, pairs[8].first, pairs[8].change) == ("Leak", None, None)
