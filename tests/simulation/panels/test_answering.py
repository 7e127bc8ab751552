"""An expert's sheet: blank at first, the interviews' fields, handing in, and a changing study."""

import json
import secrets
from itertools import count

import pytest
from django.test import Client

from elicitation.interviews.calendars import choose_calendar
from elicitation.studies.edits import editing
from elicitation.studies.models import StateRow
from elicitation.studies.rows import StudyRows, document_of
from simulation.panels.models import Seat
from simulation.panels.pooling import Pooling, close_round
from tests import panels
from tests.elicitation.pages import Tab
from wearwise.errors import InputError


class SheetTab(Tab):
    def __init__(self, client, url):
        self.client, self.url = client, url
        self._id, self._count = secrets.token_hex(4), count()
        self.reload()


def tab(seat, step):
    return SheetTab(Client(), f"/answer/{seat.token}/{step}/")


def post(seat, step, **data):
    return Client().post(f"/answer/{seat.token}/{step}/", data, follow=True)


@pytest.fixture
def seat(stored, analyst):
    return panels.ask(stored, analyst, "Oiler Second").experts[1]


def test_a_sheet_holds_none_of_the_first_experts_answers_or_words(stored, analyst):
    with editing(stored, analyst) as edit:
        edit.set(edit.rows.factors[0], ["words"], "Heavy halves it")
        edit.set(edit.rows.factors[0], ["effects"], {"Heavy": {"ratio": 0.5}})
        edit.set(edit.rows.states[0], ["spread"], 0.77)
    sheet = document_of(panels.ask(stored, analyst, "Oiler Second").experts[1].sheet)
    assert [state["name"] for state in sheet["states"]] == ["As new", "Worn", "Heavily worn"]
    assert not (sheet["ageing"]["sets"] or sheet["ageing"]["rules"] or sheet["repair"]["rules"])
    for trace in ("failure", "words", "effects", "0.77", "actions", "description"):
        assert trace not in json.dumps(sheet)
    assert "range" not in sheet["ageing"]


def test_an_expert_without_an_account_answers_by_the_short_path_and_hands_in(stored, seat):
    before = document_of(stored)
    refusal = post(seat, "finish").text
    for question in ("How long “As new” lasts", "How a repair in “Worn” turns out"):
        assert f"{question}</a>: This has no answer yet." in refusal
    tab(seat, "times").give(
        {
            "Normally lasts (As new)": "about a year",
            "Normally lasts (Worn)": "4 to 6 months",
            "If Medium (Interrupted current)": "no difference",
            "If Heavy (Interrupted current)": "half that",
            "The first and the last of ten (As new)": "half a year; 2 years",
        }
    )
    repairs = tab(seat, "repairs")
    repairs.press("Back to “As new” (outcome for Worn)")
    cells = [title for title in repairs.reload().controls.by_title if title.startswith("Likel")]
    repairs.give(dict.fromkeys(cells, "; 10 in 10"))
    tab(seat, "failures").give(
        {
            "What the expert says (As new)": "once in 100 years",
            "What the expert says (Worn)": "once in 10 years",
            "What the expert says (Heavily worn)": "twice a year",
        }
    )
    assert "Handed in. Thank you." in post(seat, "finish").text
    assert document_of(stored) == before

    [opinion] = Pooling(stored.rounds.get()).pooled["pool"]["opinions"]
    assert [each["failure_rate"] for each in opinion["states"]] == pytest.approx(
        [1 / 160_000, 1 / 16_000, 1 / 800], rel=0.01
    )
    assert len(opinion["ageing"]["rules"]) == 6
    assert "100 years" not in json.dumps(opinion)


def test_what_all_the_experts_share_cannot_be_changed_from_a_sheet(stored, seat):
    factor = StudyRows.load(seat.sheet).factors[0]
    for key in (
        f"factorrow-{factor.pk}-normal",
        "study-ageing-operators-defuzzifier",
        "study-name",
    ):
        reply = Client().post(f"/answer/{seat.token}/times/", {"key": key, "text": "1"}).json()
        assert reply["outcome"] == "gone"


def test_answers_are_fixed_by_handing_in_and_for_good_by_closing(stored, analyst, seat):
    panels.answer(seat, document_of(stored), hand_in=False)
    title, page = "Failure rate (Worn)", tab(seat, "failures")
    post(seat, "finish")
    assert "handed in" in page.answer(title, "0.001")["message"]
    post(seat, "finish", take_back="")
    assert page.answer(title, "0.001")["outcome"] == "saved"
    post(seat, "finish")
    close_round(stored, analyst)
    post(seat, "finish", take_back="")
    assert "closed" in page.reload().answer(title, "0.002")["message"]
    assert stored.rounds.get().first_answers["pool"]["opinions"][0]["states"][1] == {
        "name": "Worn",
        "failure_rate": 0.001,
    }


def test_words_that_were_not_read_keep_a_sheet_from_being_handed_in(stored, seat):
    panels.answer(seat, document_of(stored), hand_in=False)
    tab(seat, "failures").answer("What the expert says (Worn)", "ask my brother")
    page = post(seat, "finish").text
    assert "“ask my brother” could not be read" in page
    assert f"/answer/{seat.token}/failures/#" in page
    assert not Seat.objects.get(pk=seat.pk).handed_in_at


def test_renames_reach_a_sheet_and_take_nothing_back(stored, analyst, seat):
    panels.answer(seat, panels.hasty(document_of(stored)))
    with editing(stored, analyst) as edit:
        first, second, _ = edit.rows.states
        for row, name in ((first, "Swapped"), (second, "As new"), (first, "Worn")):
            edit.rename(row, name)
        edit.rename(edit.rows.factors[0], "Load")
        edit.rename(edit.rows.levels(edit.rows.factors[0])[0], "Light")
    pooling = Pooling(stored.rounds.get())
    assert (pooling.unfinished(), pooling.obstacle) == ([], "")
    expected = panels.hasty(document_of(stored))["ageing"]
    assert pooling.pooled["pool"]["opinions"][0]["ageing"]["rules"] == [
        {key: rule[key] for key in ("state", "if", "then")} for rule in expected["rules"]
    ]


def test_a_new_state_takes_the_answers_back_and_keeps_those_that_still_apply(stored, analyst, seat):
    panels.answer(seat, panels.hasty(document_of(stored)))
    with editing(stored, analyst) as edit:
        edit.add(StateRow(name="Burnt"))
    with pytest.raises(InputError, match="Oiler Second are not in"):
        close_round(stored, analyst)
    page = Client().get(f"/answer/{seat.token}/finish/").text
    assert "The questions have changed" in page
    assert "Burnt" in page
    assert document_of(seat.sheet)["ageing"] == panels.hasty(document_of(stored))["ageing"]


def test_a_year_stays_a_year_when_the_calendar_changes(stored, analyst, seat):
    tab(seat, "failures").give({"What the expert says (Worn)": "once in 10 years"})
    with editing(stored, analyst) as edit:
        choose_calendar(edit, "always")
    tab(seat, "failures")
    assert document_of(seat.sheet)["states"][1]["failure_rate"] == pytest.approx(1 / 86_400, 0.01)


def test_a_refused_seed_answer_stays_in_its_boxes_and_the_others_are_saved(seat):
    one, two = (seat.round.questions.create(text=text, truth=987.5) for text in "AB")
    given = {one: ("1,5", "2", "4"), two: ("7", "6", "9")}
    data = {
        f"seed-{question.pk}-{end}": text
        for question, texts in given.items()
        for end, text in zip(("low", "middle", "high"), texts, strict=True)
    }
    page = post(seat, "seeds", **data).text
    assert "they are 7, 6 and 9" in page
    assert 'value="7"' in page
    assert "987.5" not in page
    assert [answer.values for answer in seat.seed_answers.all()] == [[1.5, 2, 4]]
