"""The case study from an empty project to its run, and the expert trying a case on a phone."""

from playwright.sync_api import expect

from tests.browser.wizard import Wizard
from tests.elicitation.studies_alike import meaning
from wearwise.examples import example_document

CURRENT = "Interrupted current"


def enter_ageing(wizard, axe):
    page = wizard.open("ageing").page
    wizard.press(f"As new (depends on {CURRENT})")
    wizard.type("Normally lasts (As new)", "two or three months")
    wizard.type("Normally lasts (Worn)", "three to four years")
    wizard.answer(f"If Medium ({CURRENT})", "one to two years")
    expect(page.locator(".rule-findings")).to_contain_text("No rule of the state “Worn” applies")
    wizard.answer(f"If Heavy ({CURRENT})", "less than a year")
    expect(page.locator(".rule-findings")).to_have_count(0)
    # The one corner that the thesis draws otherwise than it is proposed.
    wizard.answer(
        "Shape (Transition time: three to four years)", "2 years", "3 years", "4 years", "6400 h"
    )
    # A new study has the geometric blend and a spread; the thesis has neither.
    wizard.choose(
        "Between the levels, times are blended by", "The Mamdani centroid, as in the thesis"
    )
    page.get_by_text("The spreads as numbers").click()
    wizard.answer("As new (spread)", "")
    wizard.answer("Worn (spread)", "")
    words = {
        "two or three months": "Very small",
        "less than a year": "Small",
        "one to two years": "Medium",
        "three to four years": "High",
    }
    for said, word in words.items():
        wizard.answer(f"Word (Transition time: {said})", word)
    expect(wizard.box(f"Lasts (Worn, if {CURRENT} is Good)")).to_have_value("High")

    page.locator("#ageing-plots").scroll_into_view_if_needed()
    expect(page.locator("#speed-curve[data-drawn]")).to_be_visible()
    page.locator("#try-a-case").scroll_into_view_if_needed()
    expect(page.locator("#case-answer")).to_contain_text("5,156 h")
    axe(page)


def enter_maintenance(wizard, axe):
    page = wizard.open("maintenance").page
    wizard.choose("Action (Worn)", "Repair")
    wizard.choose("Action (Heavily worn)", "Replace")
    wizard.press("Add “Repairs done”")
    wizard.answer("Word (Repairs done: Few)", "Low")
    wizard.answer("Word (Repairs done: Many)", "High")
    wizard.press("Back to the start of “Worn” (outcome for Worn)")
    wizard.press("No change (outcome for Worn)")
    for outcome, few, many in [("to Worn", "High", "Low"), ("unchanged", "Low", "High")]:
        wizard.choose(f"Likelihood (Worn {outcome}, if Repairs done is Low)", few)
        wizard.choose(f"Likelihood (Worn {outcome}, if Repairs done is High)", many)
    page.locator(".live-panel").scroll_into_view_if_needed()
    expect(page.locator(".live-panel tbody tr").first).to_contain_text("66.7 %")
    axe(page)


def enter_parameters(wizard):
    wizard.open("parameters").choose(f"How does it vary? ({CURRENT})", "It changes at random")
    wizard.answer(f"On average it changes every ({CURRENT})", "10 days")
    wizard.choose(f"Which values occur? ({CURRENT})", "Most often near one value (triangular)")
    wizard.type(f"Most often ({CURRENT})", "10 kA")
    wizard.type("What the expert says (As new)", "nearly impossible")
    wizard.type("Failure rate (Worn)", "2.1e-5")
    wizard.type("What the expert says (Heavily worn)", "likely within a week")
    wizard.type("Currency", "EUR")
    wizard.type("Mission", "15 years")
    wizard.outage("Inspection", "1 day", 200)
    wizard.outage("Repair", "1 day", 200)
    wizard.outage("Preventive replacement", "2 days", 1000)
    wizard.outage("Replacement after failure", "5 days", 5000)


def test_the_circuit_breaker_entered_through_the_interviews_gives_3500_hours(site, axe):
    page = site.page("analyst")
    wizard = Wizard.start(site, page, "Medium-voltage circuit breaker")
    wizard.choose("How does the equipment run?", "The thesis’s calendar")
    wizard.open("states").add_states("As new", "Worn", "Heavily worn")
    wizard.open("factors").add_factor(CURRENT, "kA", 10, 50, "Good, Medium, Heavy")
    enter_ageing(wizard, axe)
    enter_maintenance(wizard, axe)
    enter_parameters(wizard)
    assert meaning(wizard.document()) == meaning(example_document("circuit-breaker"))

    page.get_by_role("link", name="Runs", exact=True).click()
    page.get_by_text("Choose the intervals, histories or seed").click()
    page.get_by_label("Inspection intervals").fill("500:7000:500")
    page.get_by_role("button", name="Run with these settings").click()
    expect(page.locator("#written-optimum")).to_contain_text("every 3,500 h")


def test_an_expert_tries_a_case_on_a_phone_while_the_analyst_edits(site, axe):
    study_id = site.add_example()
    page = site.page("expert", width=390, height=800)
    page.goto(site.path("review:page", study_id=study_id))
    page.locator("#try-a-case").scroll_into_view_if_needed()
    slider, answer = page.get_by_role("slider", name=CURRENT), page.locator("#case-answer")
    slider.fill("15")
    expect(page.locator(".fired li")).to_contain_text(["75 %", "25 %"])
    for key in ["Home", "ArrowRight", "End"]:
        slider.press(key)
    expect(answer).to_contain_text("1,200 h")
    expect(slider).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    axe(page)

    analyst = Wizard(site.page("analyst"), study_id).open("ageing")
    analyst.answer(f"Lasts (Worn, if {CURRENT} is Heavy)", "exactly 900 h")
    page.locator("#try-a-case").scroll_into_view_if_needed()
    expect(answer).to_contain_text("900 h")
    expect(slider).to_have_value("50")
