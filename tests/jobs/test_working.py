import math
from datetime import timedelta
from uuid import uuid4

import pytest
from django.core import serializers
from django.db import OperationalError
from django.utils import timezone

from jobs import claims, queue, replay, working
from jobs.kinds import KINDS, Kind
from jobs.models import Job, Piece
from jobs.testing import finish
from jobs.working import Shift
from tests.jobs.plans import squares, squares_total
from wearwise.plans import Round, run_plan


@pytest.fixture
def job(project):
    return queue.start("squares", project, {"count": 10})


def work(times):
    for _ in range(times):
        assert Shift("tests").work_once()


def claim(size=1):
    return claims.claim_next(Piece.objects.free(), "doomed", uuid4(), lambda *_: size)


def let_leases_run_out():
    Piece.objects.exclude(renewed_at=None).update(renewed_at=timezone.now() - timedelta(hours=1))


def test_a_job_gives_the_plans_own_answer_and_drops_its_pieces(job):
    finish(job)
    assert job.result == run_plan(squares({"count": 10}), threads=1)
    assert (job.status, job.progress, job.preview) == ("done", 1, None)
    assert job.finished_at and not Piece.objects.exists()


def test_progress_label_and_preview_follow_the_pieces(job):
    work(2)
    job.refresh_from_db()
    assert (job.status, job.label, job.preview) == ("running", "Squaring", {"seen": 1})
    assert job.progress == pytest.approx(0.075)


def test_a_process_that_has_never_seen_the_job_can_take_any_step(job):
    while Shift("tests").work_once():
        replay._replays.clear()
    job.refresh_from_db()
    assert job.result["values"] == [number**2 for number in range(10)]


def test_quick_pieces_share_their_bookkeeping(project, django_assert_max_num_queries):
    job = queue.start("squares", project, {"count": 320})
    with django_assert_max_num_queries(3 * 320):
        assert finish(job).result["total"] == squares_total(320)


def test_a_held_piece_is_left_alone_until_its_lease_runs_out(job):
    work(1)
    claim()
    assert finish(job).is_active
    let_leases_run_out()
    assert finish(job).result["total"] == squares_total(10)


def test_a_renewed_lease_holds(job):
    held = claim()
    let_leases_run_out()
    claims.renew(held)
    assert claim() is None


def test_a_piece_done_twice_counts_once(job):
    work(1)
    slow = claim()
    let_leases_run_out()
    working._carry_out(claim())
    working._carry_out(slow)
    job.refresh_from_db()
    assert job.progress == pytest.approx(0.075)
    assert finish(job).result["total"] == squares_total(10)


def test_a_round_opened_twice_is_queued_once(job):
    slow = claim()
    let_leases_run_out()
    work(1)
    working._carry_out(slow)
    assert Piece.objects.count() == 10


def test_a_piece_that_keeps_killing_its_worker_fails_the_job(job):
    work(1)
    for size in (4, 1, 1):
        assert len(claim(4).indexes) == size
        let_leases_run_out()
    assert finish(job).status == "failed"
    assert "same step 3 times" in job.error and not Piece.objects.exists()


def test_a_process_retries_one_piece_at_a_time(job, project, monkeypatch):
    def looks_for_more_work(_):
        return (yield Round("Being retried", [Shift("tests").work_once]))

    monkeypatch.setitem(KINDS, "suspect", Kind(looks_for_more_work))
    claim()
    suspect = queue.start("suspect", project, None)
    work(1)
    claim()
    let_leases_run_out()
    assert finish(suspect).result == [False]
    assert finish(job).is_done


def test_results_of_two_versions_are_never_mixed(job, monkeypatch):
    work(2)
    monkeypatch.setattr(working, "CODE_VERSION", "1.0.0/999")
    assert finish(job).status == "failed"
    assert "was updated" in job.error


def test_a_plan_that_replays_differently_fails(job):
    work(1)
    Job.objects.update(input={"count": 9})
    Piece.objects.update(done=True, result=0)
    Piece.objects.create(job=job, round=1, index=Piece.OPENING)
    replay._replays.clear()
    assert finish(job).status == "failed"


def test_an_input_error_is_shown_as_it_is(project):
    job = finish(queue.start("faulty", project, "input"))
    assert (job.status, job.error) == ("failed", "The tree has a loop at gate <G1>.")


@pytest.mark.parametrize(("fault", "logged"), [("bug", "ZeroDivision"), ("not JSON", "TypeError")])
def test_any_other_error_is_logged_and_put_plainly(project, caplog, fault, logged):
    job = finish(queue.start("faulty", project, fault))
    assert job.status == "failed" and f"under job {job.pk}" in job.error
    assert logged in caplog.text and logged not in job.error


def test_a_database_outage_does_not_fail_the_job(job, monkeypatch):
    def outage(*_):
        raise OperationalError

    work(1)
    with monkeypatch.context() as patch, pytest.raises(OperationalError):
        patch.setattr(claims, "store_results", outage)
        work(1)
    let_leases_run_out()
    assert finish(job).is_done


@pytest.mark.parametrize("stop", [queue.cancel, Job.delete])
def test_what_arrives_for_a_stopped_job_is_thrown_away(job, stop):
    work(1)
    under_way = claim()
    stop(job)
    working._carry_out(under_way)
    assert not Piece.objects.exists()
    assert not Job.objects.exclude(status="cancelled", preview=None).exists()


def test_cancelling_a_finished_job_changes_nothing(job):
    queue.cancel(finish(job))
    job.refresh_from_db()
    assert job.is_done and job.result


def test_the_job_with_least_work_goes_first(job, project):
    work(2)
    Job.objects.update(seconds_worked=60)
    short = queue.start("squares", project, {"count": 2})
    while Job.objects.get(pk=short.pk).is_active:
        work(1)
    assert Piece.objects.filter(job=job, done=True).count() == 1


def test_an_unknown_kind_is_refused_at_the_start(project):
    with pytest.raises(LookupError, match="cubes"):
        queue.start("cubes", project, {})


@pytest.mark.parametrize("value", [{"z": 1e22, "a": [math.inf, -0.0, "\0Ω"]}, "text", 0.1, None])
def test_json_comes_back_exactly_also_through_a_backup(project, monkeypatch, value):
    def echo(given):
        return (yield Round("Echoing", [lambda: given]))[0]

    monkeypatch.setitem(KINDS, "echo", Kind(echo))
    job = finish(queue.start("echo", project, value))
    (restored,) = serializers.deserialize("json", serializers.serialize("json", [job]))
    assert job.is_done
    assert repr(job.result) == repr(restored.object.result) == repr(value)
