"""What an interview asks when it cannot read an answer."""

from playwright.sync_api import expect

from tests.browser.wizard import Wizard

SAYS = "What the expert says (Worn)"


def test_an_unclear_answer_is_settled_by_a_button_or_the_small_form(site, axe):
    page = site.page()
    wizard = Wizard(page, site.add_example()).open("parameters")
    readiness = page.locator("#readiness")

    wizard.type("Interval used today", "12 months")
    page.get_by_role("button", name="12 calendar months").click()
    wizard.expect_state()
    expect(wizard.box("Interval used today")).to_have_value("12 calendar months")

    wizard.type(SAYS, "we had two let go last winter, so I hear")
    expect(readiness).to_contain_text("was not read")
    expect(readiness).not_to_contain_text("Ready to run")
    axe(page)
    form = wizard.control(SAYS).get_by_role("group", name="Give it in numbers")
    for label, text in {"Failures": "2", "Units": "40", "How long": "10"}.items():
        form.get_by_label(label, exact=True).fill(text)
    form.get_by_role("button", name="Use").click()
    expect(page.locator("#failures")).to_contain_text("Of 40 units in this state, about 2 would")
    expect(readiness).to_contain_text("Ready to run")

    wizard.type("Mission", "7 years or 100k taps")
    expect(wizard.control("Mission").locator("mark")).to_have_text("or 100k taps")
    expect(readiness).to_contain_text("was not read")
    page.get_by_role("button", name="Undo").click()
    expect(readiness).to_contain_text("Ready to run")
    expect(wizard.box("Mission")).to_have_value("24000")
