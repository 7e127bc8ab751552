from html import unescape

import pytest
from django.urls import reverse

from elicitation.studies import edits
from elicitation.studies.rows import document_of
from jobs import queue
from jobs.models import Job, Piece
from jobs.replay import replay_of
from jobs.testing import finish
from jobs.watching import Watcher
from jobs.working import Shift
from simulation.runs.models import Run
from simulation.runs.starting import start_run
from simulation.runs.summaries import Summary
from simulation.runs.testing import finished_run
from wearwise.advice import advise
from wearwise.examples import load_example
from wearwise.montecarlo import examine, optimise
from wearwise.montecarlo.intervals import parse_intervals


@pytest.fixture
def stored(project, analyst):
    return edits.create_example(project, analyst, "circuit-breaker")


def start(client, stored, **fields):
    return client.post(reverse("runs:start", args=[stored.pk]), fields)


def page(client, name, row):
    return client.get(reverse(name, args=[row.pk])).text


def change(stored, user, **answers):
    with edits.editing_document(stored, user, "Changed an answer") as document:
        document.update(answers)


def test_one_click_starts_the_automatic_search(analyst_client, analyst, stored):
    response = start(analyst_client, stored)
    run = Run.objects.get()
    assert response.url == run.get_absolute_url()
    assert (run.intervals, run.trials, run.seed, run.started_by) == (None, 5000, 1, analyst)


def test_a_run_gives_the_librarys_numbers(stored):
    run = finished_run(stored, intervals=None, trials=300, advice="full")
    study = load_example("circuit-breaker")
    assert run.advice == advise(study)
    assert run.snapshot == study
    assert run.result == optimise(study, trials=300)
    assert run.detail == examine(study, run.advice.interval, trials=300)


def test_the_settings_are_taken_as_people_type_them(analyst_client, stored):
    start(analyst_client, stored, intervals="1000:2000:500", trials="10 000", seed="0")
    run = Run.objects.get()
    assert (run.intervals, run.trials, run.seed) == ([1000, 1500, 2000], 10_000, 0)


@pytest.mark.parametrize("intervals", [[3500.0], [1.234], [2.125, 1000.0, 1 / 3 + 2000]])
def test_starting_again_repeats_the_intervals_exactly(stored, intervals):
    run = start_run(stored, None, intervals=intervals, trials=2)
    assert parse_intervals(Summary(run, None).intervals_as_typed) == intervals


def test_a_double_click_starts_one_run_but_other_settings_another(analyst_client, stored):
    first = start(analyst_client, stored, intervals="3500", trials="50")
    assert start(analyst_client, stored, intervals="3500", trials="50").url == first.url
    finish(Job.objects.get())
    assert start(analyst_client, stored, intervals="3500", trials="50").url == first.url
    assert start(analyst_client, stored, intervals="3000", trials="50").url != first.url
    assert [run.number for run in stored.runs.all()] == [2, 1]


@pytest.mark.parametrize(
    ("field", "typed", "limit"),
    [
        ("trials", "1000000000", "10,000,000"),
        ("intervals", "1e-9", "200,000 inspections"),
        ("intervals", "1:1e12:1", "1,000 intervals"),
        ("intervals", "NaN", "NaN"),
        ("intervals", "-5", "above 0"),
        ("seed", "1e30", "or less"),
    ],
)
def test_a_hostile_size_is_refused_and_kept_in_its_field(
    analyst_client, stored, field, typed, limit
):
    response = start(analyst_client, stored, **{field: typed})
    assert limit in str(response.context["form"].errors[field])
    assert f'value="{typed}"' in response.text
    assert not Job.objects.exists()


def test_a_draft_gets_its_readiness_list_instead_of_a_run(analyst_client, project, analyst):
    draft = edits.create_study(project, analyst, {"name": "Belt"})
    text = start(analyst_client, draft).text
    assert "not ready to run" in text and "#mission" in text
    assert not Job.objects.exists()


def test_the_advice_is_pushed_first_and_stays_above_the_model_as_written(stored, monkeypatch):
    monkeypatch.setattr("jobs.working.PREVIEW_SECONDS", 0)
    run = start_run(stored, None, intervals=[2000, 3500], trials=20_000, advice="quick")
    pushed = []
    while Shift("tests").work_once():
        replay_of(run.job).next_preview_at = 0
        pushed.append(Watcher(run.job_id).read().get("preview") or "")
    first, *_, last = filter(None, pushed)
    assert "Provisional advice" in first and "as written" not in first
    assert last.index("The advice") < last.index("Unavailability by cause")


def test_a_run_queued_without_advice_pushes_its_charts_from_the_first_piece_on(stored):
    run = start_run(stored, None, intervals=[2000, 3500], trials=5000, advice=None)
    Shift("tests").work_once()
    Shift("tests").work_once()
    run.job.refresh_from_db()
    assert 0 < run.job.preview["trials"] < 5000
    assert "Unavailability by cause" in Watcher(run.job_id).read()["preview"]


def test_only_an_edit_that_affects_results_puts_a_run_out_of_date(manager_client, analyst, stored):
    run = finished_run(stored)
    change(stored, analyst, name="<b>x</b>", description="Reworded")
    assert "Out of date" not in page(manager_client, "runs:detail", run)
    change(stored, analyst, mission=12_000)
    assert "Out of date" in page(manager_client, "runs:detail", run)
    assert "Out of date" in page(manager_client, "runs:list", stored)
    assert Run.objects.get().snapshot == load_example("circuit-breaker")


def test_an_edit_during_a_run_does_not_reach_it(analyst, stored):
    before = finished_run(stored)
    run = start_run(
        stored, analyst, intervals=before.intervals, trials=200, reuse=False, advice="quick"
    )
    change(stored, analyst, mission=12_000)
    assert finish(run.job).result == before.job.result


def test_a_named_version_can_be_run_after_the_study_has_moved_on(analyst_client, analyst, stored):
    document = document_of(stored)
    version = stored.versions.create(name="<b>x</b>", revision=stored.revision, document=document)
    change(stored, analyst, mission=12_000)
    start(analyst_client, stored, version=version.pk)
    run = Run.objects.get()
    assert (run.document, run.revision) == (document, version.revision)
    text = page(analyst_client, "runs:detail", run)
    assert "<b>x</b>" not in text and "<b>x</b>" in unescape(text)


def test_another_studys_version_is_refused(analyst_client, project, analyst, stored):
    other = edits.create_example(project, analyst, "slurry-pump")
    version = other.versions.create(name="A", revision=1, document=document_of(other))
    assert "no longer exists" in start(analyst_client, stored, version=version.pk).text


def test_a_failed_run_says_why_and_offers_to_start_again(analyst_client, stored):
    run = start_run(stored, None)
    queue.end(run.job_id, Job.Status.FAILED, error="Out of <memory>.")
    text = page(analyst_client, "runs:detail", run)
    assert "Out of &lt;memory&gt;." in text and "Start again" in text


def test_readers_are_offered_no_actions(manager_client, stored):
    run = start_run(stored, None)
    text = page(manager_client, "runs:detail", run) + page(manager_client, "runs:list", stored)
    assert not any(action in text for action in ("/cancel/", "/delete/", "/start/"))


@pytest.mark.parametrize("owner", ["run", "study", "project"])
def test_a_job_goes_with_whatever_it_belongs_to(analyst_client, stored, owner):
    run = start_run(stored, None)
    if owner == "run":
        analyst_client.post(reverse("runs:delete", args=[run.pk]))
    else:
        (stored if owner == "study" else stored.project).delete()
    assert not (Run.objects.exists() or Job.objects.exists() or Piece.objects.exists())
