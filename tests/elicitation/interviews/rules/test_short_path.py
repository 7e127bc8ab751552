"""Normal times and effects fill the ageing grid. The equipment is invented."""

import re

import pytest

from elicitation.studies import edits
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from tests.elicitation.grids import grid_study
from wearwise.readback.comparison import compare_documents
from wearwise.study import fingerprint, parse_study
from wearwise.study.regions import middle_of
from wearwise.study.systems import ageing_system

YEAR = 1600
ANSWERS = {
    "Normally lasts (State 1)": "about 8 years",
    "Normally lasts (State 2)": "about 4 years",
    "If Medium (Load 1)": "half that",
    "If High (Load 1)": "about 2 years",
    "If Medium (Load 2)": "no difference",
    "If High (Load 2)": "20 % shorter",
}
CORNER = "Lasts (State 2, if Load 1 is High and Load 2 is High)"


@pytest.fixture
def page(interview):
    ageing = {"operators": {"defuzzifier": "geometric_average"}}
    page = interview("ageing", grid_study(3, 2) | {"ageing": ageing})
    page.give(ANSWERS)
    return page


def years(page, derived=None):
    """The top of each rule's time, by its state's number and its levels."""
    ageing = page.part("ageing")
    return {
        (rule["state"][-1], *rule["if"].values()): middle_of(ageing["sets"][rule["then"]]) / YEAR
        for rule in ageing["rules"]
        if derived in (None, rule.get("derived", False))
    }


def test_the_effects_multiply_into_an_ordinary_rule_base(page):
    first, second = {"Low": 1, "Medium": 0.5, "High": 0.25}, {"Low": 1, "Medium": 1, "High": 0.8}
    assert years(page) == pytest.approx(
        {
            (state, a, b): normal * first[a] * second[b]
            for state, normal in (("1", 8), ("2", 4))
            for a in first
            for b in second
        }
    )
    said = {("1", "Low", "Low"), ("2", "Low", "Low"), ("1", "High", "Low")}
    assert years(page, derived=False).keys() == said
    assert page.html.count('class="mark">Derived<') == 15
    assert progress_of(page.stored).ready
    times = ageing_system(parse_study(document_of(page.stored))).infer(
        {"Load 1": 50, "Load 2": 100}
    )
    assert times["State 2"] == pytest.approx(4 * 0.5 * 0.8 * YEAR)


def test_an_override_stays_while_the_rest_follows_and_clearing_it_derives_it_again(page):
    page.give({CORNER: "about 3 months", "Normally lasts (State 2)": "about 6 years"})
    assert years(page)["2", "High", "High"] == pytest.approx(0.3)
    assert years(page)["2", "Medium", "High"] == pytest.approx(2.4)
    page.give({CORNER: ""})
    assert years(page, derived=True)["2", "High", "High"] == pytest.approx(1.2)
    ageing = page.part("ageing")
    assert set(ageing["sets"]) == {rule["then"] for rule in ageing["rules"]}


def test_a_time_that_was_said_stays_true_when_the_normal_time_is_corrected(page):
    page.give({"Normally lasts (State 1)": "about 4 years"})
    assert years(page)["1", "High", "Low"] == pytest.approx(2)
    assert years(page)["1", "Medium", "Low"] == pytest.approx(2)
    assert years(page)["2", "High", "Low"] == pytest.approx(2)
    page.give({"If High (Load 1)": "half of Medium"})
    assert years(page, derived=True)["1", "High", "Low"] == pytest.approx(1)
    page.give({"If High (Load 1)": ""})
    assert not any(key[1] == "High" for key in years(page))


def test_a_factor_can_be_left_out_of_a_state_and_brought_back(page):
    before = years(page)
    page.do("State 2 (depends on Load 1)")
    assert {key: time for key, time in years(page).items() if key[0] == "2"} == pytest.approx(
        {("2", "Low"): 4, ("2", "Medium"): 4, ("2", "High"): 3.2}
    )
    page.do("State 2 (does not depend on Load 1)")
    assert years(page) == before
    page.confirm("State 1 (depends on Load 1)")
    assert years(page)["2", "High", "Low"] == pytest.approx(1)
    assert "25 % as long" in page.html


def test_the_answers_move_with_the_normal_level(page):
    page.choose("Load 2 (in normal conditions)", "Medium")
    said = {("1", "Low", "Medium"): 8, ("2", "Low", "Medium"): 4, ("1", "High", "Medium"): 2}
    assert years(page, derived=False) == pytest.approx(said)
    assert "If Low (Load 2)" in page.controls.by_title


def test_the_checks_stay_put_while_they_are_answered(page):
    def checks():
        return [title for title in page.controls.by_title if title.startswith("Really lasts")]

    asked = checks()
    # Medium holds half of the time and High a quarter. So in the state that gives warning, the
    # shares of the wear are as 0.5 for the first two and 0.31 for the third.
    cells = [("High", "Medium"), ("Medium", "Medium"), ("High", "High")]
    assert asked == [
        f"Really lasts (State 2, if Load 1 is {a} and Load 2 is {b})" for a, b in cells
    ]
    page.do(CORNER.replace("Lasts", "That fits"))
    assert years(page, derived=False)["2", "High", "High"] == pytest.approx(0.8)
    page.give({asked[1]: "about 9 years"})
    assert checks() == asked


def test_renames_carry_through_and_a_copy_goes_on_deriving(page, turn_to, interview):
    before = document_of(page.stored)
    turn_to(page, "factors").give({"Word (Load 1: High)": "Harsh", "Word (Load 1: Low)": "Mild"})
    turn_to(page, "states").give({"State (State 1)": "Stage 1"})
    after = document_of(page.stored)
    assert all(c.title.startswith("The name of") for c in compare_documents(before, after))
    copy = interview("ageing", after)
    copy.give({"Normally lasts (Stage 1)": "about 4 years"})
    assert years(copy)["2", "Harsh", "Low"] == pytest.approx(2)


def test_an_effect_that_rests_on_a_missing_answer_is_refused(interview):
    page = interview("ageing", grid_study(2, 1) | {"ageing": {}})
    assert "First say how long" in page.answer("If High (Load 1)", "2 years")["message"]
    assert "effect of “Medium”" in page.answer("If High (Load 1)", "same as Medium")["message"]


def test_a_grid_that_was_answered_cell_by_cell_is_left_as_it_is(interview):
    page = interview("ageing", grid_study(3, 2))
    assert "Normally lasts (State 1)" not in page.controls.by_title
    page.give({CORNER: ""})
    assert len(page.part("ageing")["rules"]) == 17


def test_one_answer_on_ten_like_units_gives_every_state_a_spread(page):
    ten = "The first and the last of ten (State {})"
    page.give({ten.format(1): "4 years; 12 years"})
    first, second, _ = page.part("states")
    assert first["spread"] == second["spread"] == pytest.approx(0.35, abs=0.01)
    assert page.html.count('class="unit"') == 20
    page.give({ten.format(2): "20 years; 20 years"})
    page.give({ten.format(1): "1 to 3 years; "})
    assert [state["spread"] for state in page.part("states")[:2]] == [first["spread"], 0]
    assert "which is not between these two" in page.html
    assert page.answer(ten.format(1), "8 years; 2 years")["outcome"] == "refused"
    assert "The first and the last of ten (State 1)" in page.stored.changes.first().text


def test_the_editor_shows_years_and_keeps_the_corners_that_were_not_touched(interview):
    document = grid_study(2, 1)
    times = {"Long": [8000, 16000, 24001], "Medium": [4001, 8000, 12000], "Short": [1, 4800, 6400]}
    document["ageing"] |= {"sets": times, "range": [0, 24001]}
    page = interview("ageing", document)
    assert 'data-unit="working years"' in page.html and 'value="2.501"' in page.html
    page.give({"Shape (Transition time: Medium)": "triangle; 2.501; 6; 7.5"})
    assert page.part("ageing")["sets"]["Medium"] == [4001, 6 * YEAR, 12000]


def test_an_edit_elsewhere_leaves_an_imported_rule_base_as_it_is(page):
    before = page.part("ageing")
    with edits.editing_document(page.stored, None, "Set the mission") as document:
        document["mission"] = 30000
    assert page.part("ageing") == before


def test_confirming_a_derived_time_moves_none_of_its_corners(page):
    def shapes():
        ageing = page.part("ageing")
        return {repr([r["state"], r["if"]]): ageing["sets"][r["then"]] for r in ageing["rules"]}

    page.give({"Normally lasts (State 2)": "3 to 4 months"})
    before, said = shapes(), len(years(page, derived=False))
    page.do(next(title for title in page.controls.by_title if title.startswith("That fits")))
    assert shapes() == before
    assert len(years(page, derived=False)) == said + 1
    assert not progress_of(page.stored).has_words_to_check


def test_a_loose_comparison_is_asked_about_and_an_added_time_keeps_its_words(page):
    title = "If Medium (Load 1)"
    offers = page.answer(title, "20 to 30% longer")["offers"]
    assert [offer["text"] for offer in offers] == ["20% longer", "25% longer", "30% longer"]
    assert page.answer(title, "at least twice as long")["offers"][0]["text"] == "twice as long"
    assert "half that" in page.answer(title, "rather blorpier")["message"]
    page.give({title: "half as long again"})
    assert years(page)["1", "Medium", "Low"] == pytest.approx(12)
    page.give({title: "2 years more"})
    assert page.part("factors")[0]["effects"]["Medium"]["words"] == "2 years more"
    page.give({"Normally lasts (State 1)": "about 5 years"})
    assert page.part("factors")[0]["effects"]["Medium"]["words"] == "about 10 working years"


def test_an_edit_that_is_undone_leaves_the_fingerprint_as_it_was(page):
    before = fingerprint(parse_study(document_of(page.stored)))
    page.give({"If Medium (Load 1)": "a third", CORNER: "about 3 months"})
    assert fingerprint(parse_study(document_of(page.stored))) != before
    page.give({"If Medium (Load 1)": "half that", CORNER: ""})
    assert fingerprint(parse_study(document_of(page.stored))) == before


def test_the_page_that_comes_with_a_reply_is_the_one_that_a_reload_gives(page):
    def without_tokens(html):
        return re.sub(r"\b\w{64}\b", "", html)

    for title, text in {"If High (Load 2)": "about 5 years", CORNER: "2 to 3 months"}.items():
        reply = page.send(title, text=text, **{"with-page": "yes"})
        assert without_tokens(reply["page"]) == without_tokens(page.reload().html)
        assert f'value="{text}"' in page.html
