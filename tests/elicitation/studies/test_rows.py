import pytest
from hypothesis import HealthCheck, given, settings

from elicitation.studies import edits
from elicitation.studies.models import StateRow, StoredStudy
from elicitation.studies.rows import StudyRows, document_of, documents_of
from tests.elicitation.grids import grid_study
from tests.strategies import studies
from wearwise.errors import InputError
from wearwise.examples import example_document, example_names
from wearwise.study import parse_study


@pytest.fixture
def pump(project, analyst):
    return edits.create_example(project, analyst, "slurry-pump")


def stored_anew(stored):
    return document_of(StoredStudy.objects.get(pk=stored.pk))


@pytest.mark.parametrize("name", example_names())
def test_an_example_comes_back_as_it_went_in(project, name):
    document = stored_anew(edits.create_example(project, None, name))
    assert parse_study(document) == parse_study(example_document(name))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=15)
@given(studies())
def test_any_study_comes_back_whole_with_its_sets_in_order(project, study):
    stored = edits.create_study(project, None, study.model_dump(mode="json"))
    back = parse_study(stored_anew(stored))
    assert back == study
    for part, same in zip(
        [study.ageing, *study.factors], [back.ageing, *back.factors], strict=True
    ):
        assert list(part.sets) == list(same.sets)


def test_a_draft_comes_back_with_nothing_filled_in(project):
    draft = {
        "name": "Belt <b>x</b> Ζώνη",
        "states": [{"name": "New", "symptoms": "None"}, {"name": "Frayed", "action": "replace"}],
        "factors": [{"name": "Load", "sets": {}, "process": {"kind": "cycle", "steps": [{}]}}],
        "actions": {"inspection": {"cost": 5}},
        "words": {"states.stages": "It frays"},
    }
    document = stored_anew(edits.create_study(project, None, draft))
    assert {key: document[key] for key in draft} == draft
    assert "mission" not in document
    assert stored_anew(edits.create_study(project, None, document)) == document


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mision": 5}, "Did you mean “mission”"),
        ({"mission": "long"}, "Mission: A number belongs here"),
        ({"name": " "}, "needs a name"),
        ({"name": "a\x00b"}, "cannot be stored"),
        ({"states": [{"name": "A"}, {"name": "A"}]}, "More than one state is named “A”"),
        ({"states": [{"action": "none"}]}, "State 1 has no name"),
        ({"factors": []}, "Ageing rule 2 refers to the factor “Interrupted current”"),
        ({"ageing": {"sets": {"Soon": {"kind": "gaussian", "mean": 1}}}}, "“Soon”.*incomplete"),
    ],
)
def test_what_rows_cannot_hold_is_refused_and_leaves_nothing(project, change, message):
    with pytest.raises(InputError, match=message):
        edits.create_study(project, None, example_document("circuit-breaker") | change)
    assert not StoredStudy.objects.exists()


def test_renames_carry_through_rules_and_formulas(project, analyst):
    document = example_document("slurry-pump")
    document["ageing"]["sets"]["Long"] = {"kind": "linear", "coefficients": {"Solids": 9}}
    stored = edits.create_study(project, analyst, document)
    with edits.editing(stored, analyst) as edit:
        solids = edit.rows.factors[0]
        edit.rename(solids, "Grit")
        edit.rename(edit.rows.levels(solids)[0], "Thin")
        edit.rename(edit.rows.states[1], "Scratched")
        edit.rename(edit.rows.times[2], "Ages")
    document = stored_anew(stored)
    assert document["ageing"]["rules"][2] == {
        "state": "Scratched",
        "if": {"Grit": "Thin", "Temperature": "Cool"},
        "then": "Ages",
    }
    assert document["repair"]["rules"][0]["outcome"] == "Scratched"
    assert document["ageing"]["sets"]["Ages"]["coefficients"] == {"Grit": 9}


def test_deleting_a_level_deletes_its_rules_rather_than_widening_them(pump, analyst):
    with edits.editing(pump, analyst) as edit:
        edit.delete(edit.rows.levels(edit.rows.factors[1])[0])
    rules = stored_anew(pump)["ageing"]["rules"]
    assert [rule["if"].get("Temperature") for rule in rules] == [None] * 2 + ["Warm"] * 4
    assert pump.changes.first().text == "Deleted the level “Cool” of “Temperature” and 4 rules"


def test_deleting_the_last_state_leaves_the_new_last_without_ageing_rules(pump, analyst):
    with edits.editing(pump, analyst) as edit:
        edit.delete(edit.rows.states[-1])
    study = parse_study(stored_anew(pump))
    assert {rule.state for rule in study.ageing.rules} == {"Smooth", "Scored"}
    assert {rule.outcome for rule in study.repair.rules} == {"Scored", None}


def test_an_edit_is_all_or_nothing(pump, analyst):
    before = stored_anew(pump)
    with pytest.raises(InputError, match="there already"), edits.editing(pump, analyst) as edit:
        edit.delete(edit.rows.factors[0])
        edit.add(StateRow(name="pitted"))
    assert stored_anew(pump) == before
    assert (pump.revision, pump.changes.count()) == (1, 1)


def test_an_edit_that_changes_nothing_leaves_no_trace(pump, analyst):
    edits.replace_document(pump, analyst, document_of(pump), "Nothing")
    assert pump.revision == 1


def test_other_apps_edits_are_recorded_and_keep_the_rows(pump, analyst):
    state, factor = pump.states.all()[2], pump.factors.get(name="Solids")
    edits.adopt_failure_rate(pump, analyst, state.pk, 9e-5, low=1e-5, source="the 2019 log")
    edits.set_process(pump, analyst, factor.pk, {"kind": "constant", "value": 9}, source="a.csv")
    study = parse_study(stored_anew(pump))
    assert (study.states[2].failure_rate, study.states[2].failure_rate_low) == (9e-5, 1e-5)
    assert study.factors[0].process.value == 9
    assert (pump.states.all()[2], pump.factors.get(name="Solids")) == (state, factor)
    with pytest.raises(InputError, match="0 or more"):
        edits.adopt_failure_rate(pump, analyst, state.pk, -1, source="a slip")
    latest = pump.changes.first()
    assert (latest.revision, latest.user) == (3, analyst)
    assert latest.text == "Took how “Solids” varies from a.csv"


def test_a_stale_study_is_brought_to_the_revision_that_was_read(pump, analyst):
    stale = StoredStudy.objects.get(pk=pump.pk)
    with edits.editing(pump, analyst) as edit:
        edit.set(edit.rows.study, ["mission"], 5)
    assert StudyRows.load(stale).document()["mission"] == 5
    assert stale.revision == 2


def test_documents_take_the_same_queries_however_many_and_large(
    pump, project, django_assert_num_queries
):
    large = edits.create_study(project, None, grid_study(6, 4))
    with django_assert_num_queries(7):
        document_of(pump)
    with django_assert_num_queries(7):
        documents = documents_of([pump, large])
    assert [len(one["ageing"]["rules"]) for one in documents.values()] == [10, 405]
