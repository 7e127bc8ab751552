import io

import pytest
from django.urls import reverse
from pypdf import PdfReader

from assessments.lifedata.models import DataSet, StudyCheck, create_data_set
from elicitation.studies import edits
from elicitation.studies.rows import document_of
from simulation.runs.testing import finished_run
from wearwise.lifedata import LifeData, fit, read_life_data
from wearwise.lifedata.examples import invented_motors
from wearwise.lifedata.fuzzy import PAPER_HOURS
from wearwise.study import parse_study

NAME = "<b>x</b> =1+1 $5_ Жук"


@pytest.fixture
def motors(project, analyst):
    return create_data_set(project, analyst, NAME, invented_motors(), hours=PAPER_HOURS)


@pytest.fixture
def study(project, analyst):
    return edits.create_example(project, analyst, "circuit-breaker")


def test_an_import_shows_the_counts_and_asks_what_one_means(project, analyst_client):
    address = reverse("lifedata:import", args=[project.pk])
    preview = analyst_client.post(address, {"text": "10,1\n20,0\n30,0"}).url
    assert "means failed or suspended" in analyst_client.get(preview).text
    choices = {"ones": "suspended", "unit": "km", "name": "Tyres"}
    assert "3 units: 2 failed, 1 suspended" in analyst_client.post(preview, choices).text
    assert not DataSet.objects.exists()
    analyst_client.post(preview, choices | {"save": ""})
    assert (DataSet.objects.get().data.failures, DataSet.objects.get().data.unit) == (2, "km")


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_reads_back_in(motors, manager_client, extension):
    content = manager_client.get(reverse("lifedata:download", args=[motors.pk, extension])).content
    again = read_life_data(content)
    assert (list(again.times), list(again.failed), again.unit) == (
        list(motors.data.times),
        list(motors.data.failed),
        "h",
    )


def test_the_pdf_holds_the_name_and_every_model(motors, manager_client):
    content = manager_client.get(reverse("lifedata:download", args=[motors.pk, "pdf"])).content
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    for expected in NAME, "Model A does not apply", "Fuzzy failure rate, model B":
        assert expected in " ".join(text.split())


def test_data_without_a_fit_still_has_every_page(project, analyst, analyst_client):
    none = create_data_set(project, analyst, "New", LifeData([5, 9], [0, 0]), hours=PAPER_HOURS)
    for page in "fits", "fuzzy":
        text = analyst_client.get(reverse(f"lifedata:{page}", args=[none.pk])).text
        assert "Nothing has failed" in text


def test_hours_out_of_order_are_kept_on_the_page(motors, analyst_client):
    typed = {"least": "9 000", "usual": "5000 h", "most": "8000"}
    page = analyst_client.post(reverse("lifedata:fuzzy", args=[motors.pk]), typed).text
    assert "in order" in page
    assert 'value="9 000"' in page
    assert DataSet.objects.get().hours == PAPER_HOURS


@pytest.mark.parametrize("basis", ["exponential", "fuzzy"])
def test_a_rate_is_adopted_with_its_bounds_and_source(motors, study, analyst_client, basis):
    worn = study.states.get(name="Worn")
    answers = {"adopt-state": worn.pk, "adopt-basis": basis, "adopt-conversion": "2"}
    address = reverse("lifedata:use", args=[motors.pk]) + f"?study={study.pk}"
    assert analyst_client.post(address, answers).url.endswith("#states.1.failure_rate")
    state = parse_study(document_of(study)).states[1]
    data, mean = motors.data, motors.fits.mle.mean
    if basis == "fuzzy":
        rates = state.failure_rate_low, state.failure_rate, state.failure_rate_high
        assert rates == pytest.approx([0.5 / (mean * each) for each in (1.6, 1, 0.7)], rel=1e-3)
    else:
        assert state.failure_rate == pytest.approx(data.failures / data.times.sum() / 2, rel=1e-3)
        assert state.failure_rate_low < state.failure_rate < state.failure_rate_high
    assert NAME in state.failure_source


def test_a_manager_can_look_at_a_check_without_storing_it(motors, study, manager_client):
    query = {"study": study.pk, "check": "", "check-conversion": "1"}
    page = manager_client.get(reverse("lifedata:use", args=[motors.pk]), query).text
    assert "and 100 % in the study" in page.replace("\N{NO-BREAK SPACE}", " ")
    assert not StudyCheck.objects.exists()


def test_a_gross_disagreement_is_on_the_first_page_of_the_report(
    project, study, analyst, analyst_client, manager_client
):
    early = create_data_set(
        project, analyst, NAME, LifeData([90, 150, 200, 320], [1] * 4, unit="h")
    )
    run, use = finished_run(study, analyst), reverse("lifedata:use", args=[early.pk])
    report, verdict = reverse("reports:detail", args=[run.pk]), "records contradict the study"
    assert verdict not in manager_client.get(report).text

    for _ in range(2):
        analyst_client.post(f"{use}?study={study.pk}", {"check": "", "check-conversion": "1"})
    assert StudyCheck.objects.count() == 1
    page = manager_client.get(report).text
    assert verdict in page
    assert "<b>x</b>" not in page
    pdf = manager_client.get(reverse("reports:download", args=[run.pk]), {"format": "pdf"}).content
    assert verdict in " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    warning = analyst_client.get(reverse("lifedata:delete", args=[early.pk])).text
    assert "loses its reality check" in warning

    StudyCheck.objects.update(clock_unit="operations")
    assert "Reality check not made" in manager_client.get(report).text
    analyst_client.post(f"{use}?study={study.pk}", {"check": "", "remove": ""})
    page = manager_client.get(report).text
    assert verdict not in page
    assert "1 earlier check was withdrawn" in page

    for conversion in "1", "1", "2":
        analyst_client.post(
            f"{use}?study={study.pk}", {"check": "", "check-conversion": conversion}
        )
    analyst_client.post(reverse("lifedata:delete", args=[early.pk]))
    assert manager_client.get(report).text.count(f"{analyst} withdrew a check") == 3


def test_intervals_entries_and_modes_are_stored(project, analyst, analyst_client):
    text = "entry,last good,found failed,mode\n0,0,5,A\n2,4,9,B\n1,3,7,A\n3,8,,"
    stored = create_data_set(project, analyst, "Tubes", read_life_data(text), hours=(4, 5, 6))
    assert DataSet.objects.get().fits == fit(read_life_data(text))
    for name in "fits", "fuzzy", "rows":
        address = reverse(f"lifedata:{name}", args=[stored.pk])
        assert "download.pdf?mode=A" in analyst_client.get(address, {"mode": "A"}).text
        assert analyst_client.get(address, {"mode": "Z"}).status_code == 404
    export = analyst_client.get(
        reverse("lifedata:download", args=[stored.pk, "csv"]), {"mode": "A"}
    )
    assert read_life_data(export.content).failures == 2


def test_a_column_that_is_asked_about_can_be_ignored(project, analyst_client):
    address = reverse("lifedata:import", args=[project.pk])
    preview = analyst_client.post(address, {"text": "Hours,Lot size\n10,4\n20,7"}).url
    chosen = {"mapped_for": "None/None", "column-time": "0", "name": "Pumps", "save": ""}
    assert "Ignore column B" in analyst_client.post(preview, chosen).text
    assert not DataSet.objects.exists()
    analyst_client.post(preview, chosen | {"ignore-1": "on"})
    assert DataSet.objects.get().data.units == 2
