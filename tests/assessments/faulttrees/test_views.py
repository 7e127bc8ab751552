import io
import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from assessments.faulttrees.analyses import analysis_plan
from assessments.faulttrees.models import BackgroundAnalysis, StoredTree
from jobs.models import Job
from jobs.progress import reporting_for
from jobs.queue import cancel
from jobs.replay import JobEnded
from jobs.testing import finish
from wearwise.faulttree import BasicEvent, FaultTree, Gate, to_open_psa
from wearwise.faulttree.edits import put_node
from wearwise.faulttree.openpsa.reading import parse_tree


def upload(client, project, *contents):
    files = [SimpleUploadedFile(f"{n}.xml", content) for n, content in enumerate(contents, 1)]
    url = reverse("faulttrees:import", args=[project.pk])
    return client.post(url, {"uploads": files, "mission_time": "100 h"}, follow=True)


@pytest.fixture
def large(analyst_client, project):
    names = [f"e{index}" for index in range(320)]
    gate = Gate(name="top", kind="atleast", at_least=2, inputs=names)
    events = [BasicEvent(name=name, probability=0.001) for name in names]
    upload(analyst_client, project, to_open_psa(FaultTree(name="big", gates=[gate], events=events)))
    return StoredTree.objects.get()


def test_several_files_and_several_tops_are_imported(analyst_client, project):
    gate = '<define-gate name="{}"><event name="a"/></define-gate>'
    gates = f"<opsa-mef>{gate.format('first')}{gate.format('second')}</opsa-mef>".encode()
    refused = upload(analyst_client, project, gates)
    assert "1.xml, line 1: the event “a” is not defined" in refused.text
    data = (
        b'<opsa-mef><define-basic-event name="a"><exponential><float value="0.001"/>'
        b"<system-mission-time/></exponential></define-basic-event></opsa-mef>"
    )
    page = upload(analyst_client, project, gates, data).text
    assert "The model has 2 top events" in page
    assert "“first” has a probability of 0.0952" in page


def test_a_large_tree_is_analysed_by_a_worker_and_again_after_a_change(analyst_client, large):
    job = BackgroundAnalysis.objects.get().job
    assert "Cancel" in analyst_client.get(large.get_absolute_url()).text
    early = analyst_client.get(reverse("faulttrees:download", args=[large.pk, "csv"]), follow=True)
    assert "has to be analysed first" in early.text
    finish(job)
    assert f"{math.comb(320, 2):,} minimal" in analyst_client.get(large.get_absolute_url()).text

    large.store(put_node(large.tree, BasicEvent(name="e0", probability=0.5), "e0"))
    assert not Job.objects.exists()
    assert "Not analysed yet" in analyst_client.get(large.get_absolute_url()).text
    for _ in range(2):
        analyst_client.post(reverse("faulttrees:analyse", args=[large.pk]))
    assert finish(Job.objects.get()).result["importance"][0]["event"] == "e0"


def test_cancelling_stops_the_work_under_way(analyst_client, large):
    job = BackgroundAnalysis.objects.get().job
    (piece,) = next(analysis_plan(job.input)).pieces
    cancel(job)
    with reporting_for(job.pk), pytest.raises(JobEnded):
        piece()
    analyst_client.post(reverse("faulttrees:analyse", args=[large.pk]))
    assert BackgroundAnalysis.objects.get().job.is_active


def test_downloads_hold_the_results_with_names_as_typed(manager_client, motor):
    name = "=1+1 <b>x</b> Насос"
    motor.store(put_node(motor.tree, BasicEvent(name=name, probability=0.5), "Power transmission"))

    def download(extension):
        url = reverse("faulttrees:download", args=[motor.pk, extension])
        return manager_client.get(url).content

    book = load_workbook(io.BytesIO(download("xlsx")))
    figures = dict(book["Summary"].values)
    assert figures["Top probability"] == pytest.approx(1 - 0.5 * (1 - 0.0396))
    assert (book["Cut sets"]["A2"].value, book["Cut sets"]["A2"].data_type) == (name, "s")
    assert f"{name},1,0.5" in download("csv").decode()
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(download("pdf"))).pages)
    assert name in text
    assert "Overheating" in text
    assert parse_tree([("motor.xml", download("xml"))]) == motor.tree
