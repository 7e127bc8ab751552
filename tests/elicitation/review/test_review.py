import copy
import io
import re

from django.urls import reverse
from openpyxl import load_workbook

from accounts.models import Role
from elicitation.review.reviews import agree
from elicitation.review.standing import State
from elicitation.review.status import review_status, review_statuses
from elicitation.studies import edits
from elicitation.studies.rows import document_of
from tests.elicitation.reviewing import RULE, conclude, everything, send, standing_of, text_of


def test_an_agreement_lapses_with_a_change_and_returns_with_the_content(
    stored, analyst, expert_client
):
    seen = standing_of(stored)
    for _ in range(2):
        assert send(expert_client, stored, "agree", seen).status_code == 200
    assert (standing_of(stored).state, stored.verdicts.count()) == (State.AGREED, 1)
    conclude(stored, analyst, "Medium")
    assert standing_of(stored).state == State.LAPSED
    assert "“Small”: 5 to 10 working months" in standing_of(stored).earlier_statement
    conclude(stored, analyst, "Small")
    assert standing_of(stored).state == State.AGREED
    send(expert_client, stored, "withdraw", seen)
    assert standing_of(stored).state == State.OPEN


def test_an_agreement_to_what_is_no_longer_there_is_refused(stored, analyst, expert_client):
    seen, other = standing_of(stored), standing_of(stored, "Schedule")
    conclude(stored, analyst, "Medium")
    response = send(
        expert_client, stored, "agree", seen, digests=f"{seen.item.digest} {other.item.digest}"
    )
    assert response.status_code == 409
    assert "read them again" in response.json()["problem"]
    assert [verdict.title for verdict in stored.verdicts.all()] == ["Schedule"]


def test_a_request_is_open_until_amended_and_then_waits_for_the_expert(
    stored, analyst, analyst_client, expert_client
):
    seen = standing_of(stored)
    assert send(expert_client, stored, "comment", seen, comment=" ").status_code == 422
    for text in ("Longer <b>x</b>", "Longer <b>x</b>", "A year or two"):
        send(expert_client, stored, "comment", seen, comment=text)
    send(analyst_client, stored, "comment", seen, comment="At 50 kA?")
    assert [v.comment for v in standing_of(stored).thread] == [
        "Longer <b>x</b>",
        "A year or two",
        "At 50 kA?",
    ]
    assert review_status(stored).label == "1 change request"
    assert "Longer &lt;b&gt;x&lt;/b&gt;" in text_of(
        analyst_client, "requests", stored, interview="ageing"
    )
    assert "Longer" not in text_of(analyst_client, "requests", stored, interview="factors")
    conclude(stored, analyst, "Medium")
    assert "waiting for the expert" in text_of(analyst_client, "requests", stored)
    send(expert_client, stored, "agree", standing_of(stored))
    assert RULE not in text_of(analyst_client, "requests", stored)


def test_the_analyst_records_agreement_but_not_over_a_request(
    stored, analyst_client, expert_client
):
    seen = standing_of(stored)
    send(expert_client, stored, "comment", seen, comment="No")
    send(
        analyst_client,
        stored,
        "agree",
        seen,
        digests=" ".join(everything(stored)),
        expert_name="the fitter",
    )
    send(analyst_client, stored, "withdraw", seen)
    status = review_status(stored)
    assert (status.agreed, status.recorded, status.requests) == (
        status.total - 1,
        status.total - 1,
        1,
    )
    assert status.of_interview("factors").complete
    assert "recorded that the fitter agreed" in text_of(expert_client, "page", stored)
    send(expert_client, stored, "agree", seen)
    assert review_status(stored).label == "1 of 28 agreed, 27 recorded"
    send(expert_client, stored, "agree", seen, digests=" ".join(everything(stored)))
    assert review_status(stored).label == "Agreed"


def test_one_expert_s_request_outweighs_another_s_agreement(
    stored, project, manager, manager_client, expert_client
):
    project.memberships.filter(user=manager).update(role=Role.EXPERT)
    send(manager_client, stored, "comment", standing_of(stored), comment="No")
    send(expert_client, stored, "agree", standing_of(stored))
    assert standing_of(stored).state == State.REQUESTED


def test_verdicts_follow_an_item_through_a_rename(stored, analyst, expert_client):
    send(expert_client, stored, "agree", standing_of(stored))
    send(
        expert_client, stored, "comment", standing_of(stored, "Failures while “Worn”"), comment="No"
    )
    with edits.editing(stored, analyst) as edit:
        edit.rename(edit.rows.states[1], "Used")
    assert standing_of(stored, "Used · Heavy").state == State.LAPSED
    assert standing_of(stored, "Failures while “Used”").state == State.AMENDED


def test_a_comment_on_an_item_just_removed_is_kept(stored, analyst, expert_client):
    seen = standing_of(stored)
    with edits.editing_document(stored, analyst, "Removed a rule") as document:
        del document["ageing"]["rules"][3]
    send(expert_client, stored, "comment", seen, comment="Keep this one")
    assert (
        "Keep this one" in text_of(expert_client, "page", stored).partition("have been removed")[2]
    )


def test_a_snapshot_keeps_its_own_status(stored, analyst, expert, django_assert_num_queries):
    assert review_status(stored).sentence == "No expert has agreed to this version yet."
    snapshot = copy.deepcopy(document_of(stored))
    agree(stored, expert, everything(stored), None)
    conclude(stored, analyst, "Medium")
    assert review_status(stored, snapshot).sentence.startswith(
        f"The expert ({expert}) has agreed to all"
    )
    documents = {stored.pk: document_of(stored), 0: snapshot}
    with django_assert_num_queries(1):
        statuses = review_statuses(documents)
    assert [status.label for status in statuses.values()] == ["26 of 28 agreed", "Not reviewed"]


def test_open_points_of_a_draft_cannot_be_agreed(project, analyst, expert, expert_client):
    stored = edits.create_study(project, analyst, {"name": "Blank"})
    agree(stored, expert, everything(stored), None)
    assert standing_of(stored, "Mission and aim").state == State.UNANSWERED
    assert not review_status(stored).complete
    assert "(not given yet)" in text_of(expert_client, "page", stored)
    assert "(not given yet)" in text_of(expert_client, "record", stored)


def test_polling_is_cheap_until_something_changes(
    stored, analyst, manager_client, django_assert_max_num_queries
):
    page = text_of(manager_client, "page", stored)
    assert "/review/agree/" not in page
    stamp = re.search(r'class="review-sheet" data-stamp="(.*?)"', page)[1]
    url = reverse("review:sheet", args=[stored.pk])
    with django_assert_max_num_queries(6):
        assert manager_client.get(url, {"stamp": stamp}).status_code == 204
    conclude(stored, analyst, "Medium")
    assert manager_client.get(url, {"stamp": stamp}).status_code == 200


def test_a_long_review_comes_in_pages(stored, expert_client, monkeypatch):
    monkeypatch.setattr("elicitation.review.sheet.PAGE_SIZE", 10)
    pages = [text_of(expert_client, "page", stored, page=number) for number in (1, 2, 3)]
    assert [page.count("data-key=") for page in pages] == [10, 10, 8]
    assert "?page=2#process-row" in pages[0]


def test_the_record_sets_the_expert_s_words_beside_the_model(stored, analyst, manager_client):
    with edits.editing_document(stored, analyst, "Noted the answers") as document:
        document["ageing"]["rules"][3]["words"] = "less than a year"
        document["words"] = {"ageing.times": "=1+1 <b>Ωμέγα</b>"}
    assert "=1+1 &lt;b&gt;Ωμέγα&lt;/b&gt;" in text_of(manager_client, "record", stored)
    response = manager_client.get(reverse("review:record", args=[stored.pk]), {"format": "xlsx"})
    rows = [row for sheet in load_workbook(io.BytesIO(response.content)) for row in sheet.values]
    [(_, words, model, agreement)] = [row for row in rows if row[0] == RULE]
    assert (words, agreement) == ("“less than a year”", "Not reviewed.")
    assert model.startswith("If Interrupted current is “Heavy”")


def test_an_agreement_withdrawn_just_after_a_change_does_not_return(stored, analyst, expert_client):
    seen = standing_of(stored)
    send(expert_client, stored, "agree", seen)
    conclude(stored, analyst, "Medium")
    send(expert_client, stored, "withdraw", seen)
    conclude(stored, analyst, "Small")
    assert standing_of(stored).state == State.OPEN
