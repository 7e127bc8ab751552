import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from elicitation.studies import edits
from elicitation.studies.places import INTERVIEWS
from elicitation.studies.rows import document_of
from tests.elicitation.grids import grid_study
from tests.elicitation.pages import Tab


@pytest.fixture
def breaker(project, analyst):
    return edits.create_example(project, analyst, "circuit-breaker")


@pytest.fixture
def tab(analyst_client, breaker):
    return lambda interview: Tab(analyst_client, breaker, interview)


def test_an_answer_is_recorded_in_plain_words(tab, breaker, analyst):
    assert tab("parameters").answer("Cost (Repair)", "€ 1 250,5")["outcome"] == "saved"
    assert document_of(breaker)["actions"]["repair"]["cost"] == 1250.5
    change = breaker.changes.first()
    assert (change.user, change.text) == (analyst, "Cost (Repair): 1250.5 EUR instead of 200 EUR")


@pytest.mark.parametrize(
    ("interview", "title", "text", "message"),
    [
        ("parameters", "Mission", "soon", "could not be read"),
        ("parameters", "Cost (Repair)", "-5", "at least 0"),
        ("parameters", "Cost (Repair)", "nan", "number"),
        ("parameters", "Inspections that miss the true state", "101", "at most 100"),
        ("primer", "Hours in a working day", "0", "more than 0"),
        ("states", "State (Worn)", "as NEW", "“As new” is there already"),
        ("states", "State (Worn)", " ", "cannot be left empty"),
        ("states", "What an inspection finds (Worn)", "a\x00b", "control character"),
        ("factors", "Least and most (Interrupted current)", "50; 10", "less than the second"),
        ("factors", "Shape (Interrupted current: Good)", "triangle; 9; 8; 30", "left to right"),
        ("factors", "Shape (Interrupted current: Good)", "triangle; 9; ; 30", "each box"),
        ("factors", "Shape (Interrupted current: Good)", "gaussian; 9; 1e-300", "spread"),
    ],
)
def test_a_bad_answer_is_refused_and_changes_nothing(tab, breaker, interview, title, text, message):
    reply = tab(interview).answer(title, text)
    assert reply["outcome"] == "refused" and message in reply["message"]
    assert breaker.changes.count() == 1


def test_two_tabs_conflict_only_over_the_same_answer(tab, breaker):
    first, second = tab("parameters"), tab("parameters")
    first.answer("Mission", "10 years")
    assert second.answer("Currency", "CHF")["outcome"] == "saved"
    assert second.answer("Mission", "16000")["outcome"] == "saved"
    reply = second.answer("Mission", "20 years")
    assert reply["outcome"] == "conflict"
    assert "10 working years" in reply["theirs"] and "20 working years" in reply["mine"]
    assert document_of(breaker)["mission"] == 16000
    assert second.send("Mission", text="20 years", stamp=reply["stamp"])["outcome"] == "saved"
    assert document_of(breaker)["mission"] == 32000


def test_a_tab_never_conflicts_with_itself(tab):
    offline = tab("parameters")
    offline.answer("Failure rate (Worn)", "1e-4")
    assert offline.answer("What the expert says (Worn)", "twice a year")["outcome"] == "saved"


def test_an_answer_does_not_silently_replace_others_that_it_sets(tab):
    first, second = tab("parameters"), tab("parameters")
    first.answer("Highest (Interrupted current)", "45")
    reply = second.answer("How does it vary? (Interrupted current)", "constant")
    assert reply["outcome"] == "conflict"


def test_a_request_that_is_sent_again_counts_once(tab, breaker):
    first, second = tab("states"), tab("states")
    first.press("Add state", name="Burnt")
    second.reload().answer("State (Burnt)", "Charred")
    assert first.resend()["outcome"] == "saved"
    assert [state.name for state in breaker.states.all()][3:] == ["Charred"]


def test_a_deletion_asks_first_and_again_if_more_has_come_to_depend_on_it(tab, breaker):
    page = tab("states")
    question = page.press("Delete (As new)")
    assert question["outcome"] == "confirm"
    assert "In “As new”: the time to the next state is “Very small”." in question["consequences"]
    tab("states").answer("What an inspection finds (As new)", "Bright")
    again = page.send("Delete (As new)", consent=question["consent"])
    assert again["outcome"] == "confirm" and breaker.states.count() == 3
    assert page.send("Delete (As new)", consent=again["consent"])["outcome"] == "saved"
    assert breaker.states.count() == 2
    assert page.answer("State (As new)", "New")["outcome"] == "gone"


def test_an_expert_sees_the_answers_but_cannot_type(expert_client, breaker):
    page = Tab(expert_client, breaker, "states")
    assert 'value="Heavily worn"' in page.html and " disabled" in page.html
    assert "Add state" not in page.controls.by_title


def test_queries_do_not_grow_with_the_study(analyst_client, project):
    def queries(stored):
        counts = {}
        for interview in INTERVIEWS:
            with CaptureQueriesContext(connection) as captured:
                Tab(analyst_client, stored, interview.key)
            counts[interview.key] = len(captured)
        page = Tab(analyst_client, stored, "factors")
        with CaptureQueriesContext(connection) as captured:
            assert page.answer("Word (Load 1: Low)", "Slight")["outcome"] == "saved"
        return counts | {"edit": len(captured)}

    small, large = (edits.create_study(project, None, grid_study(*n)) for n in [(2, 1), (6, 4)])
    assert queries(large) == queries(small)
