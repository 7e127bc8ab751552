from dataclasses import asdict

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assessments.fmsa.edits import scale_mark
from assessments.fmsa.models import create_worksheet
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import document_of
from wearwise.fmsa import Row, Scale, read_worksheet, score_rows
from wearwise.fmsa.examples import EXAMPLES
from wearwise.fmsa.rows import GRADES

ROWS = EXAMPLES["hydro-200"].rows


@pytest.fixture
def sheet(project, analyst):
    return create_worksheet(project, analyst, "Hydro", ROWS)


def url(name, item, *more):
    return reverse(f"fmsa:{name}", args=[item.pk, *more])


def save(client, row, field, value, was):
    return client.post(url("save_cell", row), {"field": field, "value": value, "was": was})


def test_a_saved_grade_comes_back_with_the_rows_scores(analyst_client, sheet):
    row = sheet.rows.first()
    assert save(analyst_client, row, "det", "2,0", "3").json() == {
        "stored": "2",
        "mpn": "40",
        "fmpn": "39",
    }
    assert sheet.rows.first().det == 2


@pytest.mark.parametrize(
    ("field", "value", "status"), [("det", "6", 422), ("det", "x", 422), ("position", "2", 422)]
)
def test_a_bad_cell_changes_nothing(analyst_client, sheet, field, value, status):
    assert save(analyst_client, sheet.rows.first(), field, value, "3").status_code == status
    assert sheet.all_rows() == list(ROWS)


def test_a_stale_edit_is_refused_but_a_repeated_one_is_not(analyst_client, sheet):
    row = sheet.rows.first()
    for _ in range(2):
        assert save(analyst_client, row, "effect", "Unit\r\ntrips ", "").status_code == 200
    response = save(analyst_client, row, "effect", "Other", "")
    assert (response.status_code, response.json()) == (409, {"theirs": "Unit\ntrips"})


def test_rows_stay_numbered_without_gaps(analyst_client, sheet):
    first, second = sheet.rows.all()[:2]
    analyst_client.post(url("add_row", sheet), {"below": second.pk})
    analyst_client.post(url("delete_row", first))
    assert [row.position for row in sheet.rows.all()] == list(range(1, 10))
    added = Row(component=second.component, failure_mode=second.failure_mode)
    assert sheet.all_rows()[:3] == [ROWS[1], added, ROWS[2]]


def test_a_row_starts_one_study_with_the_symptoms_of_its_cause(analyst_client, sheet):
    for _ in range(2):
        analyst_client.post(url("start_study", sheet.rows.last()))
    document = document_of(StoredStudy.objects.get())
    assert document["component"] == "Turbine and generator shafts"
    assert document["states"][1]["symptoms"] == "Cracks found; Vibration at many frequencies"
    assert document["indicators"][0]["method"] == "Non-destructive tests · Shaft · Planned"


def scale_fields(**changes):
    fields = {"was": scale_mark(Scale()), "10-name": ""}
    for n, band in enumerate(Scale().bands):
        fields |= {f"{n}-{key}": value for key, value in asdict(band).items()}
    for grade, triangles in zip(GRADES, Scale().grade_sets, strict=True):
        for step, corners in enumerate(triangles, 1):
            named = zip(("left", "peak", "right"), corners, strict=True)
            fields |= {f"{grade.key}-{step}-{key}": value for key, value in named}
    return fields | changes


def test_the_set_of_one_grade_is_edited(analyst_client, sheet):
    gap = analyst_client.post(url("sets", sheet), scale_fields(**{"sev-2-right": "2"}))
    assert "SEV 2 and 3 must overlap" in gap.text
    analyst_client.post(url("sets", sheet), scale_fields(**{"det-3-left": "1,5"}))
    sheet.refresh_from_db()
    assert sheet.scale.grade_sets[0][2] == (1.5, 3, 4)
    # DET 2 is now a third DET 3 too, so MPN 8 draws in the set of MPN 12.
    (score,) = score_rows([Row(det=2, sev=4, dgn=1, pgn=1)], sheet.scale)
    assert 6 < score.fmpn < 10


def test_edited_sets_are_checked_saved_and_never_overwritten_unseen(analyst_client, sheet):
    page = url("sets", sheet)
    refused = analyst_client.post(page, scale_fields(**{"0-peak": "7,5"})).text
    assert "must rise" in refused
    assert 'value="7,5"' in refused
    analyst_client.post(page, scale_fields(**{"3-peak": "19", "0-remove": "on"}))
    stale = analyst_client.post(page, scale_fields(**{"3-peak": "20"}))
    assert "Someone changed the sets" in stale.text
    assert "and FMPN 18." in analyst_client.get(url("ranking", sheet)).text  # (10 + 19 + 25) / 3
    sheet.refresh_from_db()
    assert len(sheet.scale.bands) == 9
    analyst_client.post(page, scale_fields(restore="", was=scale_mark(sheet.scale)))
    sheet.refresh_from_db()
    assert sheet.scale == Scale()


def test_the_papers_machines_are_compared(manager_client, project, analyst, sheet):
    other = create_worksheet(project, analyst, "<b>x</b>", EXAMPLES["hydro-150"].rows)
    page = manager_client.get(url("compare", other), {"with": sheet.pk}).text
    assert "8 causes in common. Monitored: 8 better in “Hydro”." in page
    assert "<b>x</b>" not in page


def test_a_long_worksheet_is_paged_and_searched_in_as_few_queries(
    analyst_client, project, analyst, sheet
):
    long = create_worksheet(project, analyst, "Long", [*ROWS * 10, Row(effect="Flood")])
    queries = []
    for each in (sheet, long):
        with CaptureQueriesContext(connection) as captured:
            analyst_client.get(url("worksheet", each))
        queries.append(len(captured))
    assert queries[0] == queries[1]
    for query in ({"find": "flood"}, {"ungraded": "on"}, {"row": 91}):
        page = analyst_client.get(url("worksheet", long), query).text
        assert 'id="row-91"' in page
        assert 'id="row-1"' not in page


def test_a_worksheet_is_renamed_downloaded_and_deleted(analyst_client, project, sheet):
    analyst_client.post(url("rename", sheet), {"name": "Unit 2"})
    response = analyst_client.get(url("download", sheet, "xlsx"))
    assert "Unit 2.xlsx" in response["Content-Disposition"]
    assert read_worksheet(response.content) == list(ROWS)
    assert "9 rows, all graded" in analyst_client.get(url("list", project)).text
    assert "Nothing here yet" in analyst_client.post(url("delete", sheet), follow=True).text
