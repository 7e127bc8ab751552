import csv
import io
import json

import pytest
from django.urls import reverse
from django.utils.html import escape
from openpyxl import load_workbook
from pypdf import PdfReader

from elicitation.review import reviews
from elicitation.studies import edits
from elicitation.studies.rows import documents_of
from elicitation.studies.versions import save_version
from simulation.reports.models import ShareLink
from simulation.reports.summary import recommendations
from simulation.runs.starting import start_run
from simulation.runs.testing import finished_run
from wearwise.examples import example_document

NAMES = {"As new": "<b>x</b>", "Worn": "=1+1", "Heavily worn": "$5_ #a", "Good": "Ωμέγα Жук"}


def change(study, user, **answers):
    with edits.editing_document(study, user, "Changed an answer") as document:
        document.update(answers)


def url(name, owner):
    return reverse(f"reports:{name}", args=[owner.pk])


def test_without_a_run_each_role_is_told_what_comes_next(study, analyst_client, manager_client):
    assert "Find the best interval" in analyst_client.get(url("latest", study)).text
    assert "once an analyst has run it" in manager_client.get(url("latest", study)).text


def test_an_unfinished_run_has_no_report(study, analyst, analyst_client):
    waiting = start_run(study, analyst, intervals=[1000], trials=10)
    assert analyst_client.get(url("detail", waiting)).url == waiting.get_absolute_url()
    assert analyst_client.get(url("download", waiting)).status_code == 404
    analyst_client.post(url("share", waiting))
    assert not ShareLink.objects.exists()


def test_a_change_marks_the_report_out_of_date_and_leaves_its_figures(run, analyst, manager_client):
    before = manager_client.get(url("detail", run))
    change(run.study, analyst, mission=8000)
    after = manager_client.get(url("detail", run))
    assert "Out of date" not in before.text
    assert "Out of date" in after.text
    assert after.context["report"].decision == before.context["report"].decision


def test_the_agreement_shown_is_that_to_the_version_run(run, analyst, expert, manager_client):
    def review_of(run):
        return manager_client.get(url("detail", run)).context["report"].standing[-1]

    assert review_of(run).tone == "warning"
    digests = {standing.item.digest for standing in reviews.Review(run.study).standings}
    reviews.agree(run.study, expert, digests, None)
    change(run.study, analyst, mission=8000)
    assert review_of(run).tone == "success"
    assert review_of(finished_run(run.study, analyst)).tone == "warning"


def test_the_tab_prefers_the_run_of_the_study_as_it_stands(run, analyst, manager_client):
    change(run.study, analyst, mission=8000)
    newer = finished_run(run.study, analyst)
    assert manager_client.get(url("latest", run.study)).url == url("detail", newer)
    change(run.study, analyst, mission=24000)
    assert manager_client.get(url("latest", run.study)).url == url("detail", run)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("2100", "inspecting every 16 months "),
        ("never", "Against the advice, running to failure "),
        ("<junk>", "This is the advice"),
        ("nan", "This is the advice"),
    ],
)
def test_picking_an_interval_prices_the_nearest_one(run, manager_client, typed, expected):
    htmx = {"HX-Request": "true", "HX-Target": "picked"}
    response = manager_client.get(url("detail", run), {"interval": typed}, headers=htmx)
    assert expected in response.context["picked_sentence"]
    assert "<html" not in response.text


def test_names_come_out_as_typed_on_the_page_and_in_the_spreadsheets(
    project, analyst, manager_client
):
    text = json.dumps(example_document("circuit-breaker"))
    for old, new in NAMES.items():
        text = text.replace(f'"{old}"', json.dumps(new))
    study = edits.create_study(project, analyst, json.loads(text) | {"name": "<b>x</b> Жук"})
    run = finished_run(study)

    page = manager_client.get(url("detail", run)).text
    assert "<b>x" not in page
    assert all(escape(name) in page for name in NAMES.values())

    workbook = manager_client.get(url("download", run), {"format": "xlsx"}).content
    cells = load_workbook(io.BytesIO(workbook))["Study"]["A"]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert texts >= set(list(NAMES.values())[:3])

    table = manager_client.get(url("download", run), {"format": "csv"}).content
    rows = list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))
    assert float(rows[1]["Share of time in =1+1"]) == run.result.at(3500).time_in_state[1]


def test_the_command_writes_the_same_pdf_but_for_its_origin(study, manager_client, cli, tmp_path):
    run = finished_run(study, advice="full")

    def pages(content):
        """Without their footers, since a run's longer origin may take one page more."""
        texts = (page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
        return [text.rpartition("\n")[0] for text in texts]

    def body(texts):
        return "\n".join(texts[1:]).partition("To repeat this result")[0]

    (tmp_path / "study.json").write_text(json.dumps(run.document))
    options = "--intervals", "2000:5000:1500", "--trials", run.trials
    done = cli("report", tmp_path / "study.json", "--output", tmp_path / "r.pdf", *options)
    from_file = pages((tmp_path / "r.pdf").read_bytes())
    from_run = pages(manager_client.get(url("download", run), {"format": "pdf"}).content)
    assert done.out.startswith(run.advice.headline)
    assert len(from_file) > 4
    assert body(from_file) == body(from_run)
    assert from_file[0].split("The alternatives")[1] == from_run[0].split("The alternatives")[1]


@pytest.mark.parametrize(
    ("name", "message"), [("r.docx", ".pdf, .xlsx"), ("no/r.pdf", "no folder")]
)
def test_the_command_refuses_a_bad_output_before_it_simulates(cli, tmp_path, name, message):
    done = cli("report", tmp_path / "absent.json", "--output", tmp_path / name)
    assert done.code == 1
    assert message in done.err


def test_a_shared_link_opens_one_report_until_it_is_revoked(run, manager_client, client):
    for _ in range(2):
        manager_client.post(url("share", run))
    link = ShareLink.objects.get().get_absolute_url()
    response = client.get(link)
    assert run.advice.headline in response.text
    assert "no-store" in response["Cache-Control"]
    assert not any(private in response.text for private in ("Substation", "/studies/", "/runs/"))
    assert client.get(f"{link}download/", {"format": "csv"}).status_code == 200

    manager_client.post(url("revoke", run))
    manager_client.post(url("share", run))
    assert client.get(link).status_code == 404
    assert client.get(f"{link}download/", {"format": "csv"}).status_code == 404


def test_the_link_is_hidden_from_those_who_may_not_share(run, expert_client):
    token = ShareLink.objects.create(run=run).token
    assert token not in expert_client.get(url("detail", run)).text


def test_runs_are_compared_with_what_changed_between_them(run, analyst, manager_client):
    save_version(run.study, analyst, "Named after its run")
    change(run.study, analyst, mission=8000)
    finished_run(run.study, analyst)
    change(run.study, analyst, mission=9000)
    never_run = save_version(run.study, analyst, "Never run")
    response = manager_client.get(url("compare", run.study))
    labels = [row[0] for row in response.context["recommendations"].rows]
    assert labels == ["Run 1: Named after its run", "Run 2"]
    assert list(response.context["versions_not_run"]) == [never_run]
    assert "8,000 h" in response.context["differences"][0][1][0].sentence


def test_a_run_of_another_study_cannot_be_drawn_in(run, project, analyst, manager_client):
    other = edits.create_study(project, analyst, example_document("circuit-breaker"))
    response = manager_client.get(url("compare", other), {"run": [run.pk, "junk"]})
    assert "Nothing to compare" in response.text


def test_recommendations_read_no_result_twice(run, project, analyst, django_assert_num_queries):
    changed = edits.create_study(project, analyst, example_document("circuit-breaker"))
    finished_run(changed)
    change(changed, analyst, mission=8000)
    draft = edits.create_study(project, analyst, {"name": "Draft"})
    documents = documents_of([run.study, changed, draft])
    recommendations(documents)
    with django_assert_num_queries(3) as captured:
        found = recommendations(documents)
    assert not any('"result"' in query["sql"] for query in captured.captured_queries)
    assert {pk: each.out_of_date for pk, each in found.items()} == {
        run.study.pk: False,
        changed.pk: True,
    }
    assert found[run.study.pk].text == run.advice.headline
