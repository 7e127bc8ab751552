import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from elicitation.studies import edits
from elicitation.studies.progress import progress_of
from tests.elicitation.grids import grid_study
from wearwise.examples import example_document

GOOD, MEDIUM, HEAVY = (
    f"Lasts (Worn, if Interrupted current is {level})" for level in ("Good", "Medium", "Heavy")
)


def breaker(**ageing):
    document = example_document("circuit-breaker")
    return document | {"ageing": document["ageing"] | ageing}


def unanswered(document):
    return document | {"ageing": {}}


def rules(page, state):
    found = (rule for rule in page.part("ageing")["rules"] if rule["state"] == state)
    return sorted((*rule["if"].values(), rule["then"]) for rule in found)


@pytest.mark.parametrize(
    ("said", "top"),
    [
        ("three to four years", [4800, 6400]),
        ("2-3 months", [320, 480]),
        ("less than a year", [800, 1600]),
        ("about 6 weeks", [240]),
        ("1,5 years", [2400]),
    ],
)
def test_a_phrase_becomes_a_set_within_the_range(interview, said, top):
    page = interview("ageing", unanswered(breaker()))
    page.give({GOOD: said})
    ageing = page.part("ageing")
    assert ageing["sets"][said][1:-1] == top
    assert ageing["range"] == [0, ageing["sets"][said][-1]]
    assert ageing["rules"][0]["words"] == said


def test_an_exact_answer_is_kept_exact_and_nonsense_changes_nothing(interview):
    page = interview("ageing", breaker())
    page.give({HEAVY: "exactly 400 h"})
    before = page.part("ageing")
    assert before["sets"]["exactly 400 h"] == 400
    reply = page.answer(GOOD, "ages")
    assert reply["outcome"] == "refused" and "three to four years" in reply["message"]
    assert page.part("ageing") == before


def test_words_are_used_again_and_untouched_proposals_leave_no_litter(interview):
    page = interview("ageing", unanswered(breaker()))
    page.give({GOOD: "about 9 years", MEDIUM: "about a year"})
    page.give({GOOD: "about 3 years"})
    assert list(page.part("ageing")["sets"]) == ["about a year", "about 3 years"]
    page.give({"Shape (Transition time: about a year)": "triangle; 1000 h; 1 year; 2000 h"})
    page.give({"Word (Transition time: about a year)": "Brief", HEAVY: "About a year"})
    assert rules(page, "Worn")[1:] == [("Heavy", "Brief"), ("Medium", "Brief")]
    page.give({GOOD: "brief", MEDIUM: "", HEAVY: ""})
    assert rules(page, "Worn") == [("Good", "Brief")]
    assert page.part("ageing")["sets"] == {"Brief": [1000, 1600, 2000]}
    assert page.part("ageing")["range"] == [0, 2000]


def test_the_range_follows_the_deletion_of_the_longest_word(interview):
    page = interview("ageing", breaker())
    assert "1 rule will be deleted" in page.confirm("Delete (High)")
    assert page.part("ageing")["range"] == [0, 4800]


def test_a_switch_that_another_tab_has_thrown_is_not_thrown_back(interview, turn_to):
    page, switch = interview("ageing", breaker()), "Matters (As new: Interrupted current)"
    turn_to(page, "ageing").do(switch)
    assert page.press(switch)["outcome"] == "refused"


def test_a_range_that_was_set_cuts_proposals_but_never_what_was_said(interview):
    page = interview("ageing", unanswered(breaker()))
    page.give({"Range of the transition times": "0; 4 years", GOOD: "three to four years"})
    assert page.part("ageing")["sets"]["three to four years"] == [3200, 4800, 6400, 6400]
    page.give({"Range of the transition times": "0; 7000 h", MEDIUM: "about 10 years"})
    ageing = page.part("ageing")
    assert ageing["range"][1] == ageing["sets"]["about 10 years"][-1] > 16000


def test_leaving_out_a_factor_asks_only_if_answers_would_be_lost(interview):
    page = interview("ageing", breaker())
    page.do("Matters (As new: Interrupted current)")
    assert rules(page, "As new") == [(level, "Very small") for level in ("Good", "Heavy", "Medium")]
    page.do("Does not depend on this (As new: Interrupted current)")
    assert rules(page, "As new") == [("Very small",)]
    assert "2 answers" in page.confirm("Does not depend on this (Worn: Interrupted current)")
    assert rules(page, "Worn") == [("High",)]
    page.give({"Lasts (Worn)": ""})
    assert "Lasts (Worn)" in page.controls.by_title


def test_four_factors_are_answered_in_a_few_steps(interview):
    page = interview("ageing", unanswered(grid_study(3, 4)))
    assert "0 of 81 answered" in page.html
    page.do("Does not depend on this (State 1: Load 4)")
    fill = "Fill (State 1)"
    page.do(fill, level1=page.option(fill, "High", "level1"), answer="2-3 months", mode="empty")
    assert "9 of 27 answered" in page.html and "No rule of the state “State 1”" in page.html
    page.do(fill, answer="about 2 years", mode="empty")
    assert page.press(fill, answer="about 3 years", mode="empty")["input"] == "mode"
    assert len(page.part("ageing")["sets"]) == 2
    assert [then for *_, then in rules(page, "State 1")].count("2-3 months") == 9

    assert "ageing.rules.state.State%202" in page.at("about=State+2").controls.locations
    page.at(f"about=State+1&state={page.stored.states.all()[1].pk}")
    page.do("Start from the answers for “State 1” (State 2)")
    assert rules(page, "State 2") == rules(page, "State 1")
    assert progress_of(page.stored).ready
    page.do("Fill (State 2)", answer="about a year", mode="all")
    assert {then for *_, then in rules(page, "State 2")} == {"about a year"}


def test_bulk_fill_does_not_overwrite_another_tabs_answer_unseen(interview, turn_to):
    page = interview("ageing", grid_study(2, 2))
    turn_to(page, "ageing").give({"Lasts (State 1, if Load 1 is Low and Load 2 is Low)": "Short"})
    assert page.press("Fill (State 1)", answer="Long", mode="all")["outcome"] == "refused"


def test_rules_that_form_no_full_grid_are_shown_and_survive_editing(interview):
    document = grid_study(2, 2)
    formula = {"kind": "linear", "constant": 900, "coefficients": {"Load 2": -2}}
    document["ageing"]["sets"] = document["ageing"]["sets"] | {"Formula": formula}
    document["ageing"]["rules"] = [
        {"state": "State 1", "if": conditions, "then": then}
        for conditions, then in [
            ({"Load 1": "High"}, "Formula"),
            ({"Load 1": "Low", "Load 2": "Low"}, "Long"),
            ({"Load 1": "Low", "Load 2": "Low"}, "Medium"),
        ]
    ]
    page = interview("ageing", document)
    assert "4 of 9 answered" in page.html
    assert page.html.count("<b>Formula</b>, by a rule below") == 3
    assert "900 − 2 × Load 2" in page.html and "This contradicts rule 2" in page.html
    page.do("Fill (State 1)", answer="Short", mode="empty")
    assert page.part("ageing")["rules"][:3] == document["ageing"]["rules"]
    assert len(page.part("ageing")["rules"]) == 3 + 5
    page.give({"Shape (Transition time: Formula)": "linear; 800; 0; -1,5"})
    assert page.part("ageing")["sets"]["Formula"]["coefficients"] == {"Load 2": -1.5}

    page.confirm("Delete (rule 3)")
    page.do("Split into cells (rule 1)")
    assert "9 of 9 answered" in page.html
    fill = "Fill (State 1)"
    page.do(fill, level2=page.option(fill, "Low", "level2"), answer="Long", mode="span")
    assert ("Low", "Long") in rules(page, "State 1") and len(rules(page, "State 1")) == 7


def test_a_reversal_is_named_and_its_cells_marked(interview):
    page = interview("ageing", breaker())
    assert "Harsher, yet longer-lived" not in page.html
    page.give({HEAVY: "High"})
    assert "lasts longer when Interrupted current is Heavy than when it is Medium" in page.html
    assert page.html.count("Part of a reversal") == 2


def test_operators_and_a_rules_words_have_a_place(interview):
    page = interview("ageing", breaker())
    page.at(f"words=ageing-{page.stored.states.first().pk}")
    page.give(
        {
            "The expert’s words (As new)": "<b>Quick</b>",
            "Between the levels, times are blended by": "centre_average",
            "Samples of the range": "101",
        }
    )
    assert page.part("ageing")["rules"][0]["words"] == "<b>Quick</b>"
    assert page.part("ageing")["operators"] == {"defuzzifier": "centre_average", "samples": 101}
    assert "<q>&lt;b&gt;Quick&lt;/b&gt;</q>" in page.at("").html


def test_rules_of_a_state_moved_to_the_end_can_be_deleted(interview, turn_to):
    page = interview("ageing", breaker())
    turn_to(page, "states").do("Move down (Worn)")
    page.reload().confirm("Delete its rules")
    assert [rule["state"] for rule in page.part("ageing")["rules"]] == ["As new"]


def test_a_huge_grid_is_paged_and_cannot_be_filled_beyond_the_limit(interview):
    document = grid_study(2, 1)
    factors = [document["factors"][0] | {"name": f"Load {n}"} for n in range(10)]
    page = interview("ageing", unanswered(document) | {"factors": factors})
    assert "Rows 1 to 33 of 19683" in page.html
    reply = page.press("Fill (State 1)", answer="about a year", mode="empty")
    assert "59,049 rules" in reply["message"]


def test_queries_do_not_grow_with_the_grid(interview):
    def queries(states, factors):
        page = interview("ageing", grid_study(states, factors))
        cell = next(title for title in page.controls.by_title if title.startswith("Lasts"))
        with CaptureQueriesContext(connection) as captured:
            page.give({cell: "about 6 weeks"})
            page.do("Fill (State 1)", answer="Long", mode="all")
            for panel in ("ageing-plots", "try-a-case"):
                assert "chart-plot" in page.client.get(f"/studies/{page.stored.pk}/{panel}/").text
        return len(captured)

    assert queries(6, 4) == queries(2, 2)


def test_a_factor_left_out_of_an_unanswered_grid_stays_out_after_an_import(
    interview,
):
    page = interview("ageing", unanswered(breaker()))
    page.do("Does not depend on this (As new: Interrupted current)")
    with edits.editing_document(page.stored, None, "Set the mission") as document:
        document["mission"] = 1000
    assert "Lasts (As new)" in page.reload().controls.by_title
