"""Changing the clock or the calendar after the expert has spoken."""

import pytest

from elicitation.studies.progress import progress_of
from wearwise.examples import example_document


def test_what_was_said_in_words_follows_the_calendar_and_the_rest_is_listed(interview):
    document = example_document("circuit-breaker")
    document["states"][1] |= {"failure_rate_low": 1e-5, "failure_rate_high": 4.2e-5}
    document["states"][2]["failure_source"] = "A fit to life data"
    page = interview("primer", document)
    page.give({"Hours in a working day": "16"})

    ageing, (new, worn, heavily_worn) = page.part("ageing"), page.part("states")
    assert ageing["sets"]["Medium"] == [1600, 3200, 6400, 9600]  # one to two years, as proposed
    assert ageing["sets"]["High"] == [6400, 9600, 12800, 12800]  # three to four, with its edge
    assert ageing["range"] == [0, 12800]
    assert worn["failure_rate"] == pytest.approx(1 / (30 * 3200))
    assert worn["failure_rate_high"] == pytest.approx(2 * worn["failure_rate"])
    assert (new["failure_rate"], heavily_worn["failure_rate"]) == (1e-6, 0.025)
    assert "4 transition times and 1 failure rate were read" in page.stored.changes.first().text
    assert "24,000 h (7.5 working years)" in page.html


def test_operations_that_were_counted_stay_whatever_the_clock(interview, turn_to):
    page = interview("ageing", {"name": "Relay", "states": [{"name": n} for n in "ABC"]})
    page.give({"Lasts (A)": "exactly 2 years"})
    primer = turn_to(page, "primer")
    primer.give({"What wears it?": "operations"})
    page.reload().give({"Lasts (B)": "exactly 5000 operations"})
    primer.reload().give({"Operations in a working hour": "10"})
    assert list(page.part("ageing")["sets"].values()) == [32000, 5000]
    primer.give({"What wears it?": "time"})
    assert list(page.part("ageing")["sets"].values()) == [3200, 5000]


def test_a_fleets_failures_can_be_put_in_the_part_of_the_time_spent_in_a_state(interview, turn_to):
    page = interview("parameters", example_document("circuit-breaker"))
    page.give({"What the expert says (Worn)": "2 failures among 12 units in 1 year"})
    assert "This counts all 12 units as “Worn” the whole time" in page.html
    assert page.press("Allow for it (Worn)", share="0 %")["outcome"] == "refused"
    page.do("Allow for it (Worn)", share="1 in 6")
    assert page.part("states")[1]["failure_rate"] == pytest.approx(1 / 1600)
    turn_to(page, "primer").give({"How does the equipment run?": "always"})
    assert page.part("states")[1]["failure_rate"] == pytest.approx(1 / 8640)
    assert not progress_of(page.stored).has_words_to_check
