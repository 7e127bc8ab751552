"""An invented tap changer, from an empty project to its advice, on a small laptop."""

import pytest
from playwright.sync_api import expect

from tests.browser.wizard import Wizard
from wearwise.study import parse_study
from wearwise.study.groups import groups_of
from wearwise.study.systems import ageing_system

LAPTOP = {"width": 1366, "height": 768}
STATES = NEW, PITTED, COKED, BURNT = ("Good as new", "Pitted", "Coked up", "Burnt")
TAPS, HEAT, OIL = "Tap operations", "Oil temperature", "Oil type"
YEAR = 24 * 30 * 12


def enter_ageing(wizard):
    wizard.open("ageing").answer(f"Normally lasts ({NEW})", "five to seven years")
    wizard.answer(f"Normally lasts ({PITTED})", "three to four years")
    wizard.answer(f"Normally lasts ({COKED})", "two to three years")
    wizard.answer(f"If quiet ({TAPS})", "ten to twelve years")
    wizard.answer(f"If hunting ({TAPS})", "about 2 years")
    wizard.answer(f"If warm ({HEAT})", "20 % shorter")
    wizard.answer(f"If hot ({HEAT})", "half that")
    wizard.answer(f"If ester ({OIL})", "20 % longer")
    wizard.press(f"{COKED} (depends on {TAPS})")
    checks = wizard.page.locator("#checks form.action").all()
    first, second, third = (form.get_attribute("data-title") for form in checks)
    wizard.press(first)
    wizard.press(second)
    wizard.answer(third.replace("That fits", "Really lasts"), "about 9 months")
    wizard.answer(f"The first and the last of ten ({NEW})", "3 years", "10 years")
    expect(wizard.page.locator(".ten-units .unit")).to_have_count(30)


def enter_maintenance(wizard):
    wizard.open("maintenance").choose(f"Action ({PITTED})", "Repair")
    wizard.choose(f"Action ({COKED})", "Repair")
    wizard.choose(f"Action ({BURNT})", "Replace")
    for state, outcome, likelihood in [(PITTED, NEW, "Very high"), (COKED, PITTED, "High")]:
        wizard.press(f"Back to “{outcome}” (outcome for {state})")
        wizard.choose(f"Likelihood ({state} to {outcome})", likelihood)


def enter_parameters(wizard):
    wizard.open("parameters").choose(f"How does it vary? ({TAPS})", "It changes at random")
    wizard.answer(f"On average it changes every ({TAPS})", "1 week")
    wizard.choose(f"How does it vary? ({HEAT})", "It follows the seasons")
    wizard.answer(f"Months: hot ({HEAT})", "June to September")
    wizard.answer(f"Months: warm ({HEAT})", "the rest")
    wizard.choose(f"How does it vary? ({OIL})", "It differs between units")
    wizard.type(f"Units: mineral ({OIL})", 30)
    wizard.type(f"Units: ester ({OIL})", 10)
    rates = ("one in a thousand per year", "1 in 200 per year", "5% a year", "twice a year")
    for state, rate in zip(STATES, rates, strict=True):
        wizard.type(f"What the expert says ({state})", rate)
    wizard.answer("Currency", "USD")
    wizard.outage("Inspection", "8 hours", 4500)
    wizard.outage("Repair", "36 hours", 12000)
    wizard.outage("Preventive replacement", "3 days", 60000)
    wizard.outage("Replacement after failure", "5 weeks", 500000)
    wizard.type("Mission", "30 years")
    wizard.type("Interval used today", "2 years")
    wizard.type("Price of an hour’s downtime", 800)
    wizard.choose("What matters most?", "The least cost")


def expect_the_question_in_view(wizard, interview):
    page = wizard.open(interview).page
    box = page.locator("#interview-part :is(.cell input, .answer label, .action input)")
    first = page.locator(".cell input") if interview == "ageing" else box
    expect(first.filter(visible=True).first).to_be_in_viewport(ratio=1)


def expect_a_short_ageing_review(page, study_id, axe):
    page.goto(f"/studies/{study_id}/review/")
    rules = page.locator("[data-key^=ageing-rule]")
    expect(rules).to_have_count(42)
    expect(rules.filter(visible=True)).to_have_count(0)
    fold = page.get_by_role("article").filter(has_text=f"How long “{PITTED}” lasts")
    fold.get_by_role("button", name="See the 18 rules").click()
    fold.get_by_role("button", name="Agree to these 18 rules").click()
    expect(rules.filter(visible=True, has_text="Expert agreed")).to_have_count(18)
    axe(page)


def test_a_tap_changer_takes_at_most_15_ageing_answers_and_60_entries(site, axe):
    page = site.page("analyst", **LAPTOP)
    wizard = Wizard.start(site, page, "On-load tap changer")
    wizard.choose("How does the equipment run?", "Round the clock")
    wizard.open("states").add_states(*STATES)
    wizard.open("factors").add_factor(TAPS, "taps a day", 5, 120, "quiet, normal, hunting")
    wizard.add_factor(HEAT, "°C", 20, 95, "cool, warm, hot")
    wizard.press("Add categories", name=OIL, categories="mineral, ester")
    axe(page)
    enter_ageing(wizard)
    page.get_by_text("Every combination").click()
    axe(page)
    enter_maintenance(wizard)
    enter_parameters(wizard)
    expect(page.locator("#readiness")).to_contain_text("Ready to run")
    assert wizard.entries["ageing"] <= 15
    assert wizard.entries.total() + 1 <= 60  # with the study's name

    study = parse_study(wizard.document())
    assert len(study.ageing.rules) == 18 + 18 + 6
    assert [group.share for group in groups_of(study)] == [0.75, 0.25]
    assert all(0.3 < state.spread < 0.45 for state in study.states)
    assert study.ageing.operators.defuzzifier == "geometric_average"
    times = ageing_system(study).infer({TAPS: 5, HEAT: 95, OIL: 1})
    assert times[NEW] == pytest.approx(11 * 0.5 * 1.2 * YEAR, rel=0.05)

    for interview in ("primer", "states", "factors", "ageing", "maintenance", "parameters"):
        expect_the_question_in_view(wizard, interview)
    expect_a_short_ageing_review(site.page("expert", **LAPTOP), wizard.study_id, axe)


def test_a_grid_that_was_answered_cell_by_cell_opens_with_a_cell_in_view(site):
    wizard = Wizard(site.page("analyst", **LAPTOP), site.add_example("slurry-pump"))
    expect_the_question_in_view(wizard, "ageing")
