import pytest

from elicitation.studies import edits
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from elicitation.studies.versions import restore_version, save_version
from wearwise.examples import example_document
from wearwise.readback.comparison import compare_documents
from wearwise.readback.sentences import review_items
from wearwise.study import fingerprint, parse_study

MAINTENANCE = {
    "A failure is found only by an inspection or a test": "yes",
    "Replaced at the age of": "8 years",
    "Wait after finding “Worn”": "twice as often",
    "Wait while new": "twice as long",
}
PARAMETERS = {
    "Time to repair “Worn”": "2 days",
    "Cost to repair “Worn”": "1.5k",
    "Highest unavailability": "2 days a year",
    "Discount rate": "5 %",
}
FOLDED = 'id="options">'


@pytest.fixture
def breaker():
    return example_document("circuit-breaker") | {"current_interval": 3200}


@pytest.fixture
def answered(interview, turn_to, breaker):
    page = interview("maintenance", breaker)
    assert FOLDED in page.html
    page.give(MAINTENANCE)
    assert FOLDED not in page.html
    page = turn_to(page, "parameters")
    page.give(PARAMETERS)
    return page


def test_the_policies_are_stored_read_back_and_kept(answered, breaker, turn_to, project):
    stored = answered.stored
    document = document_of(stored)
    study = parse_study(document)
    worn = study.states[1]
    assert (worn.interval_factor, worn.repair_duration, worn.repair_cost) == (0.5, 16, 1500)
    assert study.hidden_failures
    assert (study.replace_at_age, study.first_interval_factor) == (8 * 1600, 2)
    assert study.max_unavailability == 0.01
    assert study.discount_rate == 0.05
    assert stored.changes.first().text == "Discount rate: 5 % a year"

    changes = compare_documents(breaker, document)
    assert [change.kind for change in changes] == ["added"] * 8
    told = " ".join(change.after for change in changes)
    assert "is half the interval. With today’s interval of 2 years, that is 1 year." in told
    assert "in ten years counts as 614 now" in told
    assert all(item.answered for item in review_items(document))

    assert document_of(edits.create_study(project, None, document)) == document
    version = save_version(stored, None, "With policies")
    turn_to(answered, "states").give({"State (Worn)": "Pitted"})
    assert parse_study(document_of(stored)).states[1] == worn.model_copy(update={"name": "Pitted"})
    assert len(compare_documents(document, document_of(stored))) == 1
    restore_version(version, None)
    assert document_of(stored) == document


def test_taking_the_answers_back_leaves_the_study_as_it_was(answered, breaker, turn_to):
    answered.give(dict.fromkeys(PARAMETERS, ""))
    turn_to(answered, "maintenance").give(dict.fromkeys(MAINTENANCE, ""))
    assert parse_study(document_of(answered.stored)) == parse_study(breaker)


def test_what_was_said_in_days_or_years_follows_a_change_of_calendar(answered, turn_to):
    answered.give({"Price of an hour’s downtime": "€6k a day"})
    assert answered.part("downtime_cost") == 750
    turn_to(answered, "primer").give({"How does the equipment run?": "always"})
    assert answered.part("replace_at_age") == 8 * 8640
    assert answered.part("states")[1]["repair_duration"] == 48
    assert answered.part("downtime_cost") == 250
    assert answered.part("max_unavailability") == pytest.approx(2 / 360, rel=1e-5)
    assert not [p for p in progress_of(answered.stored).steps[5].problems if "day”" in str(p)]


def test_failures_can_be_limited_only_where_they_are_noticed(answered, turn_to):
    assert "Most failures" not in answered.controls.by_title
    turn_to(answered, "maintenance").give({next(iter(MAINTENANCE)): ""})
    answered.reload().give({"Most failures": "at most once in 20 years"})
    assert answered.part("max_failures_a_year") == 0.05


def test_fixed_dates_hide_the_waits_unless_one_was_given(interview, breaker):
    page = interview("maintenance", breaker)
    page.give({"Wait while new": "2", "Schedule": "calendar"})
    waits = [title for title in page.controls.by_title if title.startswith("Wait")]
    assert waits == ["Wait while new"]
    assert "keep their dates whatever is found" in page.html


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("under 2", {"high": 2}),
        ("over 1200.5", {"low": 1200.5}),
        ("-5 to -0.25", {"low": -5, "high": -0.25}),
        ("0.000002 to 1.1250", {"low": 2e-6, "high": 1.125}),
        ("7", {"low": 7, "high": 7}),
    ],
)
def test_a_states_readings_are_shown_in_words_that_read_the_same(interview, breaker, text, limits):
    page = interview("states", breaker | {"indicators": [{"name": "Gap", "unit": "mm"}]})
    title = "Worn (readings of Gap)"
    page.give({title: text})
    assert page.part("states")[1]["limits"] == {"Gap": limits}
    box = page.html.partition(f'id="{page.controls.by_title[title]["id"]}-box" value="')[2]
    page.give({title: box.partition('"')[0]})
    assert page.part("states")[1]["limits"] == {"Gap": limits}


def test_the_readings_follow_their_indicator_and_change_no_result(interview, breaker):
    page = interview("states", breaker | {"indicators": [{"name": "Gap", "unit": "mm"}]})
    page.give({"As new (readings of Gap)": "up to 2", "Worn (readings of Gap)": "2 to 4 mm"})
    before = document_of(page.stored)
    assert fingerprint(parse_study(before)) == fingerprint(parse_study(breaker))
    [item] = [item for item in review_items(before) if item.kind == "limits"]
    assert item.details == ("“As new” is at most 2 mm.", "“Worn” is 2 to 4 mm.")

    page.give({"Indicator (Gap)": "Clearance"})
    assert page.part("states")[1]["limits"] == {"Clearance": {"low": 2, "high": 4}}
    [change] = compare_documents(before, document_of(page.stored))
    assert change.title == "The name of an indicator"
    assert "the readings of it" in page.confirm("Delete (Clearance)")
    assert page.part("states") == breaker["states"]
