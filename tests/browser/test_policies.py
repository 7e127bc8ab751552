"""From the further questions to a report, a better policy and the expert's review of it."""

from playwright.sync_api import expect

from tests.browser.wizard import Wizard

LAPTOP = {"width": 1366, "height": 768}


def test_policies_are_asked_reported_improved_and_reviewed(site, axe):
    page = site.page("analyst", **LAPTOP)
    wizard = Wizard(page, site.add_example()).open("maintenance")
    expect(page.get_by_text("Is it replaced at a set age")).to_be_hidden()
    page.get_by_text("Further questions").click()
    wizard.tick("A failure is found only by an inspection or a test")
    wizard.answer("Replaced at the age of", "12 years")
    wizard.type("Wait after finding “Worn”", "a quarter of the time")
    page.get_by_role("button", name="0.25 times the interval").click()
    wizard.expect_state()
    wizard.choose("Action (Worn)", "Nothing")
    wizard.choose("Action (Heavily worn)", "Nothing")
    axe(page)

    wizard.open("parameters")
    wizard.answer("Highest unavailability", "85 % available")
    expect(wizard.control("Highest unavailability")).to_contain_text("Read as 15 % of the time")
    wizard.answer("Discount rate", "5 % a year")
    expect(page.locator("#preview")).to_contain_text("Test every")

    page.get_by_role("button", name="Find the best interval").click()
    page.get_by_role("link", name="Read the report").click(timeout=120_000)
    expect(page.locator("#decision")).to_contain_text("and replace after 12 years of running")
    for text in (
        "The limit is an unavailability of 15",
        "of it failed and unnoticed",
        "come back in",
        "P-F interval",
    ):
        expect(page.get_by_text(text).first).to_be_visible()
    page.get_by_role("button", name="Take the other policy into a new version").click()
    expect(page.get_by_text("as the version “Another policy”")).to_be_visible()

    expert = site.page("expert", width=390, height=800)
    expert.goto(site.path("review:page", study_id=wizard.study_id))
    expect(expert.get_by_text("A failure goes unnoticed until")).to_be_visible()
    change = expert.get_by_role("article").filter(has_text="A change of policy")
    expect(change).to_contain_text("instead of 12 years")
