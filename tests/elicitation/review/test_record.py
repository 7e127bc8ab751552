"""The record says who really did what, and a copy of a study sheds no objection."""

import pytest
from django.urls import reverse

from accounts import membership
from accounts.models import Role, User
from elicitation.review.callouts import review_callouts
from elicitation.review.reviews import agree, carry_objections
from elicitation.review.standing import State
from elicitation.review.status import review_status
from elicitation.studies import edits
from elicitation.studies.rows import document_of
from tests.elicitation.reviewing import everything, overrule, send, standing_of, text_of


@pytest.fixture
def objected(stored, expert_client):
    send(expert_client, stored, "comment", standing_of(stored), comment="Far too short")
    return stored


def callouts(stored):
    return review_callouts(stored, document_of(stored))


def join(project, username, name):
    user = User.objects.create(username=username, name=name)
    project.memberships.create(user=user, role=Role.EXPERT)
    return user


def test_an_overruling_under_anothers_name_gives_the_account_and_role(objected, analyst_client):
    User.objects.filter(username="analyst").update(name="Manager")
    overrule(analyst_client, objected)
    assert "Manager (analyst, analyst) overruled Expert" in callouts(objected)[1].text


@pytest.mark.parametrize("name", ["Expert", "expért "])
def test_a_namesake_of_someone_who_has_left_agrees_under_their_account(stored, expert, name):
    membership.remove(expert.memberships.get())
    agree(stored, join(stored.project, "eve2", name), everything(stored), None)
    assert f"({name} (eve2)) has agreed" in review_status(stored).sentence


def test_the_record_shows_that_an_agreement_was_recorded_after_a_removal(
    objected, analyst, expert, analyst_client
):
    membership.remove(expert.memberships.get(), analyst)
    agree(objected, analyst, everything(objected), "Expert")
    assert "Expert (at that time not an expert of this project)" in callouts(objected)[0].text
    log = text_of(analyst_client, "record", objected).partition("The course of the review")[2]
    places = [log.index(words) for words in ("asked for a change", "removed Expert", "recorded")]
    assert places == sorted(places)


def test_the_heading_leads_with_the_worst(objected, analyst, manager_client):
    agree(objected, analyst, everything(objected), "")
    assert callouts(objected)[0].title.startswith("Expert review: 1 open objection; agreement")
    agree(objected, join(objected.project, "ed", "Ed"), everything(objected), None)
    overrule(manager_client, objected)
    assert callouts(objected)[0].title == "Expert review: 1 objection overruled"
    assert "Another expert objected to 1 of those items." in callouts(objected)[0].text


def test_a_copy_keeps_open_and_overruled_objections_but_no_agreement(
    objected, analyst, expert, expert_client, manager_client
):
    overrule(manager_client, objected)
    send(expert_client, objected, "comment", standing_of(objected, "Schedule"), comment="No")
    agree(objected, expert, {standing_of(objected, "Actions").item.digest}, None)
    copy = edits.create_study(objected.project, analyst, document_of(objected))
    assert carry_objections(objected, copy) == 2
    assert callouts(copy)[1:] == callouts(objected)[1:]
    objected.delete()
    states = [standing_of(copy, title).state for title in ("Worn · Heavy", "Schedule", "Actions")]
    assert states == [State.OVERRULED, State.REQUESTED, State.OPEN]


def test_the_stream_gives_a_new_stamp_for_an_edit_and_for_a_verdict(
    stored, analyst, expert, expert_client
):
    def stamp():
        events = expert_client.get(reverse("review:events", args=[stored.pk])).text
        return events.partition("event: stamp\ndata: ")[2].strip()

    first = stamp()
    assert f'data-stamp="{first}"' in text_of(expert_client, "page", stored)
    agree(stored, expert, everything(stored), None)
    second = stamp()
    with edits.editing(stored, analyst) as edit:
        edit.rename(edit.rows.states[1], "Used")
    assert len({first, second, stamp()}) == 3
