from functools import partial

import pytest

from wearwise.plans import Round, part_of, run_plan


def squares(count, calls):
    def square(number):
        calls.append(number)
        return number**2

    return (yield Round("Squaring", [partial(square, number) for number in range(count)]))


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_each_piece_runs_once_and_results_keep_their_order(threads):
    calls, progress = [], []
    plan = part_of(squares(200, calls), 0.5, "Half")
    results = run_plan(plan, threads, lambda *step: progress.append(step))
    assert results == [number**2 for number in range(200)]
    assert sorted(calls) == list(range(200))
    assert progress[-1] == ("Half", pytest.approx(0.5))


@pytest.mark.parametrize("failing", [0, 9])
def test_a_failing_piece_stops_the_plan(failing):
    def plan():
        yield Round("Dividing", [partial(divmod, 1, number - failing) for number in range(10)])

    with pytest.raises(ZeroDivisionError):
        run_plan(plan(), 2)
