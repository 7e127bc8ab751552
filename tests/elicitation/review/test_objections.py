"""An objection stays until its author withdraws it, or someone overrules it by name."""

import pytest

from accounts import membership
from accounts.deactivation import deactivate
from accounts.models import Role, User
from elicitation.review.callouts import review_callouts
from elicitation.review.reviews import agree
from elicitation.review.standing import State
from elicitation.review.status import review_status
from elicitation.studies import edits
from elicitation.studies.rows import document_of
from tests.elicitation.reviewing import (
    RULE,
    conclude,
    everything,
    overrule,
    send,
    standing_of,
    text_of,
)


@pytest.fixture
def seen(stored, expert_client):
    """The rule, to which the expert has objected."""
    seen = standing_of(stored)
    send(expert_client, stored, "comment", seen, comment="Far too short")
    return seen


def callouts(stored, document=None):
    return review_callouts(stored, document or document_of(stored))


def tones(stored, document=None):
    return [callout.tone for callout in callouts(stored, document)]


def rename(stored, analyst, name):
    with edits.editing(stored, analyst) as edit:
        edit.rename(edit.rows.states[1], name)


def remove_the_rule(stored, analyst):
    with edits.editing_document(stored, analyst, "Removed a rule") as document:
        del document["ageing"]["rules"][3]


WAYS_ROUND = {
    "removing the expert": lambda s, a, e: membership.remove(e.memberships.get(), a),
    "another role": lambda s, a, e: membership.change_role(e.memberships.get(), Role.MANAGER, a),
    "deactivating": lambda s, a, e: deactivate(e),
    "the expert's new name": lambda s, a, e: User.objects.filter(pk=e.pk).update(name="Other"),
    "amending": lambda s, a, e: conclude(s, a, "Medium"),
    "renaming": lambda s, a, e: rename(s, a, "Used"),
    "removing the item": lambda s, a, e: remove_the_rule(s, a),
}


@pytest.mark.parametrize("way", WAYS_ROUND)
def test_an_objection_outlives(way, stored, seen, analyst, expert, analyst_client):
    WAYS_ROUND[way](stored, analyst, expert)
    agree(stored, analyst, everything(stored), "Expert")
    send(analyst_client, stored, "withdraw", seen)

    summary, objection = callouts(stored)
    assert not review_status(stored).complete
    assert (summary.tone, objection.tone) == ("warning", "danger")
    assert objection.title == f"Open objection: {RULE}"
    assert objection.text.startswith("Expert asked for a change")
    assert "Far too short" in objection.text
    assert "Far too short" in text_of(analyst_client, "requests", stored)
    assert "withdrew" not in text_of(analyst_client, "record", stored)


@pytest.mark.parametrize(
    "way", ["removing the expert", "amending", "renaming", "removing the item"]
)
def test_overruling_is_shown_by_name_with_its_reason(
    way, stored, seen, analyst, expert, manager_client
):
    WAYS_ROUND[way](stored, analyst, expert)
    assert "Overrule Expert" in text_of(manager_client, "page", stored)
    overrule(manager_client, stored, "The <b>bench</b> says so")

    objection = callouts(stored)[-1]
    assert (objection.title, objection.tone) == (f"Overruled objection: {RULE}", "warning")
    for words in (
        "Far too short",
        "Manager (manager, manager) overruled Expert",
        "The <b>bench</b> says so",
    ):
        assert words in objection.text
    for page in ("page", "record"):
        assert "The &lt;b&gt;bench&lt;/b&gt; says so" in text_of(manager_client, page, stored)
    assert review_status(stored).label.endswith("1 overruled")


def test_overruling_needs_a_reason_and_happens_once(stored, seen, analyst_client):
    assert "Give your reason" in overrule(analyst_client, stored, " ").text
    assert standing_of(stored).state == State.REQUESTED
    for _ in range(2):
        overrule(analyst_client, stored)
    assert [verdict.kind for verdict in stored.verdicts.all()] == ["requested", "overruled"]


def test_overruling_covers_only_what_was_read(stored, seen, analyst_client, expert_client):
    read = stored.verdicts.get()
    send(expert_client, stored, "comment", seen, comment="It failed twice")
    page = overrule(analyst_client, stored, "My long reason", read).text
    assert all(words in page for words in ("just added", "It failed twice", "My long reason"))
    overrule(analyst_client, stored)
    assert standing_of(stored).state == State.OVERRULED
    send(expert_client, stored, "comment", seen, comment="It failed twice")
    assert tones(stored) == ["warning", "danger", "warning"]


def test_an_overruled_item_is_never_green(stored, seen, analyst, manager, analyst_client):
    overrule(analyst_client, stored)
    agree(stored, analyst, everything(stored), "Expert")
    assert standing_of(stored).state == State.OVERRULED
    agree(stored, manager, everything(stored), None)  # as a second expert would
    assert review_status(stored).label == "Agreed, 1 overruled"
    assert tones(stored) == ["warning", "warning"]


@pytest.mark.parametrize("way", ["another role", "amending", "renaming", "removing the item"])
def test_its_author_can_always_withdraw_it(way, stored, seen, analyst, expert, expert_client):
    WAYS_ROUND[way](stored, analyst, expert)
    assert "Withdraw the request" in text_of(expert_client, "page", stored)
    send(expert_client, stored, "withdraw", seen)
    assert not review_status(stored).objections
    assert "Expert withdrew" in text_of(expert_client, "record", stored)


def test_nobody_overrules_themselves(stored, seen, analyst, expert, expert_client):
    membership.change_role(expert.memberships.get(), Role.ANALYST, analyst)
    assert "your own request" in overrule(expert_client, stored).text


def test_agreeing_to_an_amendment_does_not_cover_what_was_objected_to(
    stored, seen, analyst, expert
):
    before = document_of(stored)
    conclude(stored, analyst, "Medium")
    agree(stored, expert, everything(stored), None)
    assert tones(stored) == ["success"]
    assert tones(stored, before) == ["warning", "danger"]
    conclude(stored, analyst, "Small")
    assert standing_of(stored).state == State.REQUESTED


def test_a_settled_objection_stays_settled_through_renames_and_new_rows(
    stored, seen, analyst, expert
):
    rename(stored, analyst, "Used")
    agree(stored, expert, everything(stored), None)
    conclude(stored, analyst, "Medium")  # which makes every rule's row anew
    agree(stored, expert, everything(stored), None)
    assert tones(stored) == ["success"]


def test_a_recorded_agreement_is_never_given_as_the_expert_s_own(stored, analyst, expert):
    agree(stored, analyst, everything(stored), "Expert")
    status, [callout] = review_status(stored), callouts(stored)
    assert (status.label, status.tone) == ("Recorded by the analyst", "recorded")
    assert (callout.tone, "not confirmed" in callout.title) == ("warning", True)
    assert callout.text == (
        "No expert has agreed to this version from their own account. "
        "Analyst recorded that Expert agreed to every item in the interviews."
    )
    agree(stored, expert, everything(stored), None)
    assert [(each.tone, each.title) for each in callouts(stored)] == [("success", "Expert review")]
