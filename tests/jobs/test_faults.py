"""Faults in real processes. Each run must finish once, with the right numbers, or say why not."""

import shutil
import sqlite3
import time
from contextlib import closing

import psycopg
import pytest
import redis

from jobs import health, outages, working
from jobs.connections import WORKER_CONNECTIONS
from tests.jobs.installations import RUN_SETTINGS, Installation
from tests.jobs.relay import Relay
from tests.people import wait_until
from tests.processes import scratch_postgresql
from wearwise.examples import load_example
from wearwise.montecarlo import simulate
from wearwise.montecarlo.intervals import parse_intervals
from wearwise.study import parse_study

# One worker runs them all, in order, since the installation takes longer to start than any test.
pytestmark = pytest.mark.xdist_group("faults")

LEASE_SECONDS = 2


@pytest.fixture(scope="module")
def team_server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("team")
    with (
        scratch_postgresql() as database,
        Installation(folder, LEASE_SECONDS, DATABASE_URL=database) as site,
    ):
        site.use_own_redis()
        site.line_to_database = site.enter_context(Relay(database))
        site.server_variables = {"DATABASE_URL": site.line_to_database.url}
        site.open()
        yield site


@pytest.fixture
def team(team_server):
    yield team_server
    team_server.release_all()
    for process in (team_server.server, *team_server.workers):
        print(process.output)  # pytest shows it beside a failure


def assert_right(run):
    """The numbers are those of one thread in this process, to the last bit."""
    run.release()
    assert run.wait_for_end() == "done", run.job("error")
    intervals = parse_intervals(RUN_SETTINGS["intervals"])
    study, trials = load_example("circuit-breaker"), RUN_SETTINGS["trials"]
    expected = simulate(study, intervals, trials=trials, seed=run.seed, threads=1)
    assert run.job("result['result']") == expected.model_dump(mode="json")
    assert run.site.value(f"Run.objects.filter(study={run.study_id}).count()") == 1


def save_an_answer(run):
    page = run.site.analyst.get(f"/studies/{run.study_id}/interviews/parameters/")
    assert run.site.analyst.answer(page, "study-mission", "12345")["outcome"] == "saved"


def assert_the_answer_survived(run):
    exported = run.site.analyst.get(f"/studies/{run.study_id}/export/").json()
    changed = load_example("circuit-breaker").model_copy(update={"mission": 12345})
    assert parse_study(exported) == changed


def notice_of(run):
    return run.first_event(lambda name, data: name == "progress" and data["notice"])["notice"]


def test_one_large_worker_shares_few_connections_and_outlasts_a_silent_redis(team):
    team.have_workers(0)
    slots, names = 2 * WORKER_CONNECTIONS, "[worker.name for worker in Worker.objects.live()]"
    with (
        Relay(team.env["REDIS_URL"]) as line,
        redis.Redis.from_url(team.env["REDIS_URL"]) as broker,
        psycopg.connect(team.env["DATABASE_URL"], autocommit=True) as database,
    ):
        broker.lpush("celery", "another application's task")
        shared = {"REDIS_URL": line.url, "PGAPPNAME": "large"}
        worker = team.start_process("worker", "--concurrency", slots, **shared)
        team.workers.append(worker)
        run = team.start_run("hold", trials=1_000_000)
        wait_until(lambda: len(run.holders()) >= slots)
        count = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'large'"
        assert 0 < database.execute(count).fetchone()[0] <= WORKER_CONNECTIONS
        run.cancel()
        run.release()

        line.silence()
        assert_right(team.start_run())

        line.cut()  # for this worker alone
        wait_until(lambda: not team.value(names))
        assert team.analyst.get("/health/").json()["problem"] == "no_worker"
        assert broker.llen("celery") == 1
        worker.kill()


def test_with_no_worker_the_page_says_so_and_the_run_waits_for_one(team):
    team.have_workers(0)
    run = team.start_run()
    assert notice_of(run) == health.NO_WORKER
    team.have_workers(2)
    assert_right(run)


def test_two_workers_share_a_run_and_give_one_workers_numbers(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way(processes=2)
    assert "Provisional" in run.first_event(lambda name, _: name == "preview")["html"]
    assert_right(run)


def test_a_slow_piece_keeps_its_lease(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way(processes=2)
    time.sleep(1.5 * LEASE_SECONDS)
    assert run.job("pieces.held().filter(attempts=1).count()") == 2
    assert_right(run)


def test_a_task_delivered_many_times_does_each_piece_once(team):
    team.have_workers(2)
    once = team.start_run()
    assert_right(once)
    run = team.start_run("hold")
    run.wait_mid_way()
    team.backstage("import portal.celery; from jobs.broker import call")
    team.backstage("call([worker.name for worker in Worker.objects.live()] * 5)")
    assert_right(run)
    assert len(run.holders()) == len(once.holders())


def test_a_short_run_overtakes_a_long_one(team):
    team.have_workers(2)
    long = team.start_run(trials=10_000_000, intervals="500:7000:500")
    long.wait_mid_way(processes=2)
    assert_right(team.start_run())
    assert long.job("status") == "running"
    long.cancel()


def test_a_cancelled_run_stops_and_frees_its_workers(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way(processes=2)
    run.cancel()
    run.first_event(lambda name, _: name == "end")
    run.release()
    assert_right(team.start_run())
    assert (run.wait_for_end(), run.job("result")) == ("cancelled", None)
    assert "Cancelled" in team.analyst.get(f"/runs/{run.id}/").text


def test_a_study_deleted_mid_way_takes_its_run_with_it(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way(processes=2)
    events = team.analyst.events(run.job_id)
    next(events)
    assert team.analyst.post(f"/studies/{run.study_id}/delete/").status_code == 302
    assert list(events)[-1] == ("end", {})
    run.release()
    assert_right(team.start_run())
    assert not team.value(f"Job.objects.filter(pk={run.job_id}).exists() or Piece.objects.exists()")
    assert not any("Traceback" in worker.output for worker in team.workers)


def test_the_web_server_killed_mid_run(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way()
    save_an_answer(run)
    team.server.kill()
    assert_right(run)
    team.start_server()
    assert "Inspect every" in team.analyst.get(f"/runs/{run.id}/").text
    assert_the_answer_survived(run)


def test_a_lost_database_is_named_everywhere_and_the_run_goes_on(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way()
    events = team.analyst.events(run.job_id)
    next(events)
    logged = len(team.server.output)
    team.line_to_database.cut()
    try:
        page, report = team.analyst.get("/"), team.analyst.get("/health/")
        notice = next(data["notice"] for _, data in events if data.get("notice"))
    finally:
        team.line_to_database.mend()
    assert (page.status_code, page.headers["X-Outage"]) == (503, outages.UNREACHABLE.cause)
    assert (report.status_code, report.json()["problem"]) == (503, "database_unreachable")
    assert notice == health.waiting_for(outages.UNREACHABLE)
    assert "Traceback" not in team.server.output[logged:]
    wait_until(lambda: team.analyst.get("/").status_code == 200)
    assert_right(run)


def test_redis_lost_and_restarted_empty(team):
    team.have_workers(2)
    under_way = team.start_run(trials=10_000_000, intervals="500:7000:500")
    under_way.wait_mid_way()
    save_an_answer(under_way)
    team.redis.kill()
    begun_without = team.start_run()
    assert notice_of(under_way) == health.NO_BROKER
    stalled_at = under_way.job("progress")
    team.start_redis()
    assert_right(begun_without)
    wait_until(lambda: under_way.job("progress") > stalled_at)
    under_way.cancel()
    assert_the_answer_survived(under_way)


def test_a_worker_killed_mid_run_is_replaced_by_another(team):
    team.have_workers(2)
    run = team.start_run("hold")
    run.wait_mid_way(processes=2)
    team.workers[0].kill()
    assert_right(run)
    assert "whose worker fell silent" in team.workers[1].output


def test_a_piece_that_kills_every_worker_fails_its_run_and_no_other(team):
    team.have_workers(working.MOST_ATTEMPTS + 1)  # one is left to carry on
    run = team.start_run("deadly")
    assert run.wait_for_end() == "failed"
    assert working.KILLS_WORKERS in team.analyst.get(f"/runs/{run.id}/").text
    assert_right(team.start_run())


def test_the_embedded_server_killed_mid_run_resumes_without_waiting_for_a_lease(tmp_path):
    with Installation(tmp_path, lease_seconds=3600) as site:
        site.open()
        run = site.start_run("hold")
        run.wait_mid_way()
        save_an_answer(run)
        site.server.kill()
        reached = run.job("progress")
        site.start_server()
        assert run.job("progress") >= reached > 0
        assert_right(run)
        assert_the_answer_survived(run)
        events = site.analyst.events(site.start_run("hold").job_id)  # keeps a connection open
        next(events)
        site.release_all()
        assert site.server.stop() == 0
        alone = shutil.copy(tmp_path / "wearwise.sqlite3", tmp_path / "copy")
        with closing(sqlite3.connect(alone)) as copy:
            assert copy.execute("SELECT count(*) FROM jobs_job").fetchone() == (2,)
        assert "Traceback" not in site.server.output
