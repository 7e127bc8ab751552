"""Closing a round, weights, the pool in the study, a consensus, and what the report says."""

import pytest
from django.urls import reverse

from elicitation.interviews.calendars import choose_calendar
from elicitation.review.reviews import agree
from elicitation.studies.edits import NewRule, create_study, editing, editing_document
from elicitation.studies.models import StateRow
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from elicitation.studies.versions import restore_version
from jobs.testing import finish
from simulation.panels import invitations, pooling
from simulation.panels.models import SeedAnswer
from simulation.reports.assembly import report_of
from simulation.runs.freshness import current_fingerprint
from simulation.runs.testing import finished_run
from tests import panels
from tests.elicitation.reviewing import everything
from wearwise.documents import Callout, Table
from wearwise.errors import InputError


def url(name, stored):
    return reverse(f"panels:{name}", args=[stored.pk])


def notes(run):
    return {each.title: each.text for each in report_of(run).summary() if isinstance(each, Callout)}


def tables(run):
    [section] = [each for each in report_of(run).sections() if each.key == "experts"]
    return {each.title: each.texts() for each in section.blocks if isinstance(each, Table)}


def weights(stored):
    pool = document_of(stored)["pool"]
    return [pool["own_weight"], *(each["weight"] for each in pool["opinions"])]


def test_a_study_with_one_expert_has_only_the_offer(
    stored, analyst, analyst_client, manager_client
):
    assert url("page", stored) not in analyst_client.get(stored.get_absolute_url()).text
    finished_run(stored, analyst)
    page = analyst_client.get(stored.get_absolute_url()).text
    assert page.count(url("page", stored)) == 1
    assert url("page", stored) not in manager_client.get(stored.get_absolute_url()).text
    assert "pool" not in document_of(stored)


def test_nobody_is_asked_before_the_states_and_factors_are_there(project, analyst):
    draft = create_study(project, analyst, {"name": "Draft"})
    with pytest.raises(InputError, match="same calendar, states and factors"):
        panels.ask(draft, analyst, "Oiler Second")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"names": ""}, "at least one expert"),
        ({"names": "Fitter and Oiler"}, "several names"),
        ({"names": "expert"}, "has an account here"),
        ({"names": "fitter first"}, "in this round already"),
    ],
)
def test_whom_to_ask_is_checked(stored, analyst_client, data, message):
    assert message in analyst_client.post(url("ask", stored), {"first": "Fitter First"} | data).text
    assert not stored.rounds.exists()


def test_the_report_leads_with_the_pool_and_goes_out_of_date_with_its_weights(
    stored, analyst, analyst_client
):
    alone = finished_run(stored, analyst)
    opened = panels.ask(stored, analyst, "Oiler Second", "Late Rigger")
    panels.answer(opened.experts[1], panels.hasty(document_of(stored)))
    pooling.close_round(stored, analyst, [opened.experts[2].pk])
    assert "The advice rests on one expert alone" in notes(alone)

    pooling.adopt_pool(stored, analyst)
    run = finished_run(stored, analyst)
    finish(stored.comparings.get().job)
    assert alone.is_out_of_date(current_fingerprint(stored))
    assert run.advice.cost_a_year.expected > 1.3 * alone.advice.cost_a_year.expected
    note = notes(run)["The advice pools 2 experts"]
    assert note.startswith("Equal weights: Fitter First (A) 50 % and Oiler Second (B) 50 %.")
    assert tables(run)["Who was asked"][2] == [
        "Late Rigger (C)",
        "Not finished, and not used",
        "–",
    ]
    assert "The disagreements, by their effect on the decision" in tables(run)

    first, second = (f"weight-{seat.pk}" for seat in opened.experts[:2])
    data = {"method": "set", first: "1", second: "3"}
    assert "need a reason" in analyst_client.post(url("weights", stored), data).text
    assert not run.is_out_of_date(current_fingerprint(stored))
    analyst_client.post(url("weights", stored), data | {"reason": "Oiler has seen more"})
    assert weights(stored) == [1, 3]
    assert run.is_out_of_date(current_fingerprint(stored))
    assert notes(run)["The advice pools 2 experts"] == note


def test_weights_are_earned_on_the_seed_questions(stored, analyst):
    opened = panels.ask(stored, analyst, "Oiler Second")
    for truth in (12, 17, 11, 18, 13, 16, 14, 19):
        question = opened.questions.create(text=f"Question {truth}", truth=truth)
        for seat, ends in zip(opened.experts, ((1, 2, 3), (10, 15, 20)), strict=True):
            values = dict(zip(("low", "middle", "high"), ends, strict=True))
            SeedAnswer.objects.create(seat=seat, question=question, **values)
    panels.answer(opened.experts[1], panels.hasty(document_of(stored)))
    pooling.close_round(stored, analyst)
    pooling.set_weights(stored, analyst, "earned")
    pooling.adopt_pool(stored, analyst)
    assert weights(stored) == pytest.approx([0, 1], abs=1e-6)


def test_a_consensus_replaces_the_answers_and_the_first_ones_are_kept(
    stored, analyst, analyst_client
):
    before, closed = document_of(stored), panels.closed_round(stored, analyst)
    pooling.adopt_pool(stored, analyst)
    seat = pooling.begin_consensus(stored, closed.experts[1].pk)
    finishing = reverse("panels:sheet", args=[seat.pk, "finish"])
    analyst_client.post(finishing, {"reason": ""})
    assert "pool" in document_of(stored)
    analyst_client.post(finishing, {"reason": "The site is dusty"})
    agreed = document_of(stored)
    assert "pool" not in agreed
    assert agreed["ageing"]["sets"] == panels.hasty(before)["ageing"]["sets"]
    assert stored.rounds.get().first_answers["ageing"] == before["ageing"]
    assert "The advice rests on the consensus of 2 experts" in notes(finished_run(stored, analyst))
    page = analyst_client.get(url("page", stored)).text
    assert '<th scope="col">The consensus</th>' in page
    assert "The site is dusty" in analyst_client.get(url("record", stored)).text

    pooling.adopt_pool(stored, analyst)
    assert document_of(stored)["ageing"] == before["ageing"]


def test_a_pool_follows_a_rename_and_stops_the_study_when_it_no_longer_fits(
    stored, analyst, analyst_client
):
    panels.closed_round(stored, analyst)
    pooling.adopt_pool(stored, analyst)
    with editing(stored, analyst) as edit:
        edit.rename(edit.rows.states[1], "Pitted")
        edit.rename(edit.rows.repair_factors[0], "Polishes")
    assert progress_of(stored).ready
    assert pooling.Pooling(stored.rounds.get()).holds_pool

    with editing(stored, analyst) as edit:
        edit.move(edit.add(StateRow(name="Boxed", answers={"failure_rate": 0})), 0)
        rule = edit.rows.ageing_rules[0]
        edit.add_rules("ageing", [NewRule(edit.rows.states[0], [], edit.rows.sets[rule.then_id])])
    [problem] = [each for stage in progress_of(stored).steps for each in stage.errors]
    assert problem.url == url("page", stored)
    assert "cannot be compared" in analyst_client.get(problem.url).text
    analyst_client.post(url("leave", stored), {"reason": "A state was added"})
    assert progress_of(stored).ready


def test_going_back_to_the_version_before_a_consensus_is_no_consensus(stored, analyst):
    closed = panels.closed_round(stored, analyst)
    seat = pooling.begin_consensus(stored, closed.experts[1].pk)
    pooling.record_consensus(seat, analyst, "The site is dusty")
    restore_version(stored.versions.get(name="Before “Consensus”"), analyst)
    assert not pooling.Pooling(stored.rounds.get()).holds_consensus
    assert "The advice rests on one expert alone" in notes(finished_run(stored, analyst))


def test_the_report_warns_of_a_changed_calendar_and_of_a_later_round(stored, analyst):
    panels.closed_round(stored, analyst)
    pooling.adopt_pool(stored, analyst)
    with editing(stored, analyst) as edit:
        choose_calendar(edit, "day_shift")
    panels.closed_round(stored, analyst)
    found = notes(finished_run(stored, analyst))
    assert {"The questions have changed", "There is a later round"} <= found.keys()


def test_what_was_learnt_from_records_is_not_taken_for_an_experts_answers(
    stored, analyst, analyst_client, expert
):
    before = document_of(stored)
    panels.closed_round(stored, analyst)
    pooling.adopt_pool(stored, analyst)
    with editing_document(stored, analyst, "Learnt") as document:
        belief = {"value": 1e-6, "low": 1e-7, "high": 1e-5}
        document["states"][1]["learnt"] = {"source": "160 records", "failure_rate": belief}
        for each in (document, *document["pool"]["opinions"]):
            each["ageing"] |= panels.hasty(before, 0.7)["ageing"]
    learnt = document_of(stored)
    page = analyst_client.get(url("page", stored)).text
    assert "updated from 160 records" in page
    assert "Use this pool, and run it" not in page
    assert pooling.Pooling(stored.rounds.get()).pooled["ageing"] == before["ageing"]
    pooling.set_weights(stored, analyst, "set", [1, 2], "A trial")
    assert document_of(stored) == learnt

    agree(stored, expert, everything(stored), None)
    found = notes(finished_run(stored, analyst))
    assert "160 records" in found["The advice rests on 2 experts and on records"]
    assert "not the pool’s others" in found["Expert review"]


def test_in_another_round_each_starts_from_their_own_answers(stored, analyst):
    closed = panels.closed_round(stored, analyst)
    again = panels.ask(stored, analyst, "New Turner", "Oiler Second")
    new, old = (document_of(seat.sheet)["ageing"] for seat in again.experts[1:])
    assert (new["rules"], old) == ([], document_of(closed.experts[1].sheet)["ageing"])
    assert not again.experts[2].handed_in_at


def test_an_expert_who_has_handed_in_cannot_be_made_to_vanish(stored, analyst):
    seat = panels.ask(stored, analyst, "Oiler Second").experts[1]
    panels.answer(seat, document_of(stored))
    with pytest.raises(InputError, match="weight of 0"):
        invitations.excuse(seat)


def test_a_study_file_keeps_its_pool_and_its_experts_can_be_compared(
    stored, project, analyst, analyst_client
):
    panels.closed_round(stored, analyst)
    pooling.adopt_pool(stored, analyst)
    copy = create_study(project, analyst, document_of(stored))
    assert current_fingerprint(copy) == current_fingerprint(stored)
    assert url("page", copy) in analyst_client.get(copy.get_absolute_url()).text
    assert "Expert B" in analyst_client.get(url("page", copy)).text
