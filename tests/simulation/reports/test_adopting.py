import pytest
from django.urls import reverse

from elicitation.studies import edits
from elicitation.studies.rows import document_of
from simulation.runs.testing import finished_run
from wearwise.advice.policies import experts_policy
from wearwise.examples import example_document
from wearwise.report.advice.policies import better_policy
from wearwise.study import parse_study

BUTTON = "Take the other policy into a new version"


@pytest.fixture
def run(project, analyst):
    """The expert acts on nothing that an inspection finds, so another policy must be better."""
    document = example_document("circuit-breaker")
    document["states"] = [state | {"action": "none"} for state in document["states"]]
    return finished_run(edits.create_study(project, analyst, document), analyst, advice="full")


def test_one_click_makes_the_better_policy_a_version_unless_the_study_has_changed(
    run, analyst_client, manager_client
):
    stored, before = run.study, document_of(run.study)
    page, url = (reverse(f"reports:{name}", args=[run.pk]) for name in ("detail", "adopt"))
    assert BUTTON in analyst_client.get(page).text
    assert BUTTON not in manager_client.get(page).text

    edits.replace_document(stored, None, before | {"mission": 20000}, "Shortened")
    assert "has changed since this run" in analyst_client.post(url, follow=True).text
    assert not stored.versions.exists()
    edits.replace_document(stored, None, before, "Undone")

    for _ in range(2):
        assert analyst_client.post(url).url.endswith("/maintenance/?part=review")
    adopted, earlier = stored.versions.all()
    assert (adopted.source, earlier.document) == ("the better policy of run 1", before)
    study, policy = parse_study(document_of(stored)), better_policy(run.advice).policy
    assert experts_policy(study) != experts_policy(run.snapshot)
    assert tuple(state.action for state in study.states) == policy.actions
    assert study.replace_at_age == policy.replace_at_age
    assert BUTTON not in analyst_client.get(page).text
