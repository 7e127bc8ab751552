import numpy as np
import pytest

from wearwise.faulttree import BasicEvent, Dependency, FaultTree, Gate, analyse, motor_example
from wearwise.faulttree.possibility import dombi_and, dombi_or, fuzziness_of, peak_of


def possibility(kind, inputs="ab", at_least=None, **fields):
    peaks = {"a": 0.5, "b": 0.4, "c": 0.7}
    tree = FaultTree(
        name="tree",
        gates=[Gate(name="top", kind=kind, inputs=list(inputs), at_least=at_least)],
        events=[BasicEvent(name=name, x0=x0) for name, x0 in peaks.items()],
        **fields,
    )
    return analyse(tree).possibility


def test_dombis_operators_give_their_known_values_and_limits():
    assert dombi_and(0.5, 0.5) == pytest.approx(0.1111, abs=5e-5)
    assert dombi_or(0.5, 0.5) == pytest.approx(0.5575, abs=5e-5)
    assert dombi_and([0, 1, 0, 1], [0.3, 0.3, 1, 1]) == pytest.approx([0, 0.3, 0, 1])
    assert dombi_or([0, 1, 0, 0], [0.3, 0.3, 1, 0]) == pytest.approx([0.3, 1, 1, 0])


def test_the_motors_peaks_follow_from_the_papers_k_values():
    tree = motor_example()
    peaks = [peak_of(event, tree) for event in tree.events]
    assert peaks == pytest.approx([0.498, 0.639, 0.544, 0.489], abs=5e-4)
    assert [fuzziness_of(event) for event in tree.events] == [2.5, 2.5, 2, 2]


def test_the_motors_grades_are_those_that_the_manual_reports():
    result = analyse(motor_example()).possibility
    grades = (result.with_dependencies.grade, result.without_dependencies.grade)
    assert grades == pytest.approx((0.895, 0.884), abs=1e-3)


@pytest.mark.parametrize(("low", "m"), [(0.1, 2), (0.06, 2.5), (0.03, 3), (0.029, 3.5), (0, 3.5)])
def test_fuzziness_follows_the_papers_table_up_to_each_boundary(low, m):
    assert fuzziness_of(BasicEvent(name="a", low=low, probability=0.3)) == m


def test_one_event_keeps_its_own_curve():
    curve = possibility("or", "a", health_index=0.78).with_dependencies
    assert curve.grades == pytest.approx(1 / (1 + 20 * (np.array(curve.x) - 0.5) ** 2), abs=1e-3)
    assert curve.grade == pytest.approx(1 / (1 + 20 * 0.28**2), abs=1e-3)


@pytest.mark.parametrize(
    ("kind", "operator"),
    [("or", dombi_or), ("and", dombi_and), ("priority-and", lambda x, y: dombi_and(x, y) / 2)],
)
def test_gates_match_the_extension_principle_applied_on_a_grid(kind, operator):
    x, y = np.meshgrid(*[np.linspace(0, 1, 801)] * 2)
    joint = np.minimum(1 / (1 + 20 * (x - 0.5) ** 2), 1 / (1 + 20 * (y - 0.4) ** 2))
    outcome = operator(x, y)
    for at in (0.15, 0.3, 0.45, 0.7):
        expected = joint[abs(outcome - at) < 5e-4].max(initial=0)
        grade = possibility(kind, health_index=at).with_dependencies.grade
        assert grade == pytest.approx(expected, abs=0.01)


def test_two_of_three_is_the_or_of_its_pairs():
    pairs = dombi_and([0.5, 0.5, 0.4], [0.4, 0.7, 0.7])
    expected = dombi_or(dombi_or(pairs[0], pairs[1]), pairs[2])
    assert possibility("atleast", "abc", 2).with_dependencies.peak == pytest.approx(expected)


def test_a_cause_outside_the_tree_acts_through_its_effect_by_either_type():
    hastens = possibility("or", "b", dependencies=[Dependency(cause="c", effect="b", r0=0.9)])
    assert hastens.without_dependencies.peak == pytest.approx(0.4)
    assert hastens.with_dependencies.peak == pytest.approx(dombi_or(0.4, dombi_and(0.7, 0.9)))
    certain = possibility("or", "b", dependencies=[Dependency(cause="c", effect="b", type=1)])
    assert certain.with_dependencies.peak == pytest.approx(dombi_or(0.4, 0.7))


def test_a_negation_gives_no_possibility():
    assert possibility("xor") is None
