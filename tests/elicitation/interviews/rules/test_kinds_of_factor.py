import re

import pytest

from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from tests.elicitation.grids import grid_study
from wearwise.examples import example_document
from wearwise.readback.sentences import review_items

VARIES = "How does it vary? ({})"


@pytest.fixture
def factors(interview):
    page = interview("factors", grid_study(2, 1) | {"ageing": {}})
    page.do("Add categories", name="Oil", categories="mineral, ester, silicone")
    return page


def test_categories_are_never_shown_as_numbers(factors, turn_to):
    assert "Least and most (Oil)" not in factors.controls.by_title
    ageing = turn_to(factors, "ageing")
    ageing.give({"Normally lasts (State 1)": "about 8 years", "If ester (Oil)": "twice as long"})
    ageing.give({f"If {level} (Load 1)": "half that" for level in ("Medium", "High")})
    messages = [problem.finding.message for problem in progress_of(factors.stored).steps[3].errors]
    assert any("“Oil” is silicone." in message for message in messages)
    ageing.give({"If silicone (Oil)": "same as ester"})
    parameters = turn_to(factors, "parameters")
    parameters.give({VARIES.format("Oil"): "constant"})
    parameters.choose("Its value (Oil)", "ester")
    assert progress_of(factors.stored).ready

    oil = factors.stored.factors.last().pk
    paths = ["ageing-plots/", f"ageing-plots/?factor={oil}", "try-a-case/", "review/"]
    pages = [factors.client.get(f"/studies/{factors.stored.pk}/{path}").text for path in paths]
    said = [" ".join([i.sentence, *i.details]) for i in review_items(document_of(factors.stored))]
    assert "“Oil” is always “ester”. " in [*said, *(f"{text} " for text in said)]
    for text in [*pages, *said]:
        assert not re.search(r"Oil”? (is|at|stays at|ranges from) \d", text)
    assert "ester" in pages[1] and pages[2].count('type="range"') == 1


def test_a_deleted_category_leaves_no_value_for_a_later_one_to_inherit(factors, turn_to):
    parameters = turn_to(factors, "parameters")
    parameters.give({VARIES.format("Oil"): "constant"})
    parameters.choose("Its value (Oil)", "silicone")
    factors.reload().confirm("Delete (silicone)")
    factors.do("Add category (Oil)", name="none")
    assert "process" not in factors.part("factors")[1]


def test_seasons_and_shares_are_given_by_level_and_follow_its_name(factors, turn_to):
    page = turn_to(factors, "parameters")
    page.give({VARIES.format("Load 1"): "seasons", "Months: High (Load 1)": "Nov to Feb"})
    assert "No level is given for March" in page.html
    page.give({"Months: Low (Load 1)": "the rest", VARIES.format("Oil"): "fleet"})
    page.give({"Units: mineral (Oil)": "30", "Units: ester (Oil)": "10"})
    assert "March to October" in page.html and "25 % of the fleet" in page.html
    factors.reload().give({"Word (Load 1: High)": "Winter", "Category (Oil: ester)": "Ester"})
    load, oil = (factor["process"] for factor in factors.part("factors"))
    assert load["months"] == {"Winter": [11, 12, 1, 2], "Low": list(range(3, 11))}
    assert oil["shares"] == {"mineral": 30, "Ester": 10}


def test_numbers_that_stood_for_categories_can_become_categories(interview):
    page = interview("factors", grid_study(2, 1))
    page.confirm("These are categories (Load 1)")
    [factor] = page.part("factors")
    assert factor["sets"] == {"Low": 0, "Medium": 50, "High": 100} and "process" not in factor
    assert len(page.part("ageing")["rules"]) == 3


def test_a_repair_factor_can_have_categories(interview):
    page = interview("maintenance", example_document("circuit-breaker"))
    page.do("Add categories", name="Crew", categories="Own, Hired")
    page.give({"How often Own (Crew)": "3"})
    page.do("Matters (Worn to Worn: Crew)")
    assert "75 % of the time" in page.html and progress_of(page.stored).ready
    state = page.stored.states.all()[1].pk
    assert "Hired" in page.client.get(f"/studies/{page.stored.pk}/repair-plots/?state={state}").text
