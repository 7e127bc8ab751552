import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook

from assessments.fmsa.models import Worksheet
from assessments.imports.models import Upload
from wearwise.fmsa import Row


@pytest.fixture
def page(project):
    return reverse("fmsa:import", args=[project.pk])


def test_nothing_is_saved_until_the_mapping_is_complete_and_then_only_once(analyst_client, page):
    preview = analyst_client.post(page, {"text": "What\tWhy\nLeak\tWear\n"}).url
    assert "Choose the column that holds “Failure mode”" in analyst_client.get(preview).text
    form = {"name": "Pump", "mapped_for": "None/None", "column-failure_mode": "0", "save": ""}
    twice = analyst_client.post(preview, form | {"column-root_cause": "0"})
    assert "more than once" in twice.text
    assert not Worksheet.objects.exists()
    for _ in range(2):
        analyst_client.post(preview, form | {"column-root_cause": "1"})
    assert Worksheet.objects.get().all_rows() == [Row(failure_mode="Leak", root_cause="Wear")]
    assert not Upload.objects.exists()


def test_choosing_another_sheet_maps_its_columns_afresh(analyst_client, page):
    book, content = Workbook(), io.BytesIO()
    for sheet, rows in [
        (book.active, [["Failure mode", "Cause"], ["Leak", "Wear"]]),
        (book.create_sheet("Fan"), [["Cause", "Failure mode"], ["Dust", "Stall"]]),
    ]:
        for row in rows:
            sheet.append(row)
    book.save(content)
    file = SimpleUploadedFile("plant.xlsx", content.getvalue())
    preview = analyst_client.post(page, {"file": file}).url
    assert "and not “Fan”" in analyst_client.get(preview).text
    stale = {"mapped_for": "None/None", "column-failure_mode": "0"}
    analyst_client.post(preview, stale | {"sheet": "Fan", "name": "Fan", "save": ""})
    assert Worksheet.objects.get().all_rows() == [Row(failure_mode="Stall", root_cause="Dust")]


def test_unreadable_text_is_explained_and_kept(analyst_client, page):
    response = analyst_client.post(page, {"text": 'Failure mode,Cause\nLeak,"Wear\n'})
    assert "Line 2: a quotation mark" in response.text
    assert "Leak,&quot;Wear" in response.text


@pytest.mark.parametrize("row", ["9", "x", "0"])
def test_a_wrong_row_of_headings_is_explained(analyst_client, page, row):
    preview = analyst_client.post(page, {"text": "Failure mode,Cause\nLeak,Wear\n"}).url
    response = analyst_client.post(preview, {"header_row": row, "name": "Pump", "save": ""})
    assert "Not ready to import" in response.text


def test_an_upload_is_its_authors_alone(analyst_client, page, project, expert):
    upload = Upload.objects.create(project=project, user=expert, name="x", content=b"Mode\nLeak")
    for key in (upload.pk, "nonsense"):
        assert "has expired" in analyst_client.get(page, {"upload": key}, follow=True).text
