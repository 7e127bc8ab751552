"""An analyst, an expert on a phone and a manager take one study from review to report."""

import re

from playwright.sync_api import expect

from tests.browser.wizard import Wizard

PASSWORD = "a long and unusual phrase"
REQUEST = "It takes a day and a half <b>at least</b>: полтора дня"


def invite(site, analyst, role, **screen):
    analyst.goto(site.path("accounts:members", project_id=site.project_id))
    analyst.get_by_role("radio", name=role).check()
    analyst.get_by_role("button", name="Create link").click()
    page = site.page(None, **screen)
    page.goto(analyst.get_by_label("Invitation link").input_value())
    page.get_by_label("Your name").fill(f"Invited {role.lower()}")
    page.get_by_label("Username").fill(f"invited-{role}{site.project_id}")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Create account and join").click()
    expect(page.get_by_text("You have joined")).to_be_visible()
    return page


def card(page, title):
    return page.get_by_role("article").filter(
        has=page.get_by_role("heading", name=title, exact=True)
    )


def start_a_comment(item, text):
    item.get_by_text("Ask for a change").click()
    item.get_by_label("What should be different?").fill(text)


def test_invite_ask_for_a_change_amend_agree_run_read_download(site, axe):
    study_id = site.add_example()
    analyst = site.page("analyst")
    expert = invite(site, analyst, "Expert", width=390, height=800)
    manager = invite(site, analyst, "Manager")

    expert.goto(site.path("review:page", study_id=study_id))
    expect(expert.locator("article figure[data-drawn]")).to_have_count(4)
    expect(card(expert, "What follows from the model")).to_contain_text("about 6 failures in 15")
    case = expert.locator("#try-a-case")
    case.scroll_into_view_if_needed()
    case.get_by_text("Worn", exact=True).click()
    case.get_by_role("slider").fill("50")
    expect(case.locator("#case-answer")).to_contain_text("1,200 h")
    inspection, repair = card(expert, "Inspection"), card(expert, "Repair")
    repair.get_by_role("button", name="Agree").click()
    expect(repair).to_contain_text("Invited expert agreed")
    start_a_comment(inspection, REQUEST)
    site.allow_console("ERR_INTERNET_DISCONNECTED")
    expert.context.set_offline(True)
    inspection.get_by_role("button", name="Send").click()
    expect(inspection).to_contain_text("Nothing is lost")
    expert.context.set_offline(False)
    inspection.get_by_role("button", name="Send").click()
    expect(inspection).to_contain_text("Change requested")
    start_a_comment(repair, "On second thou")

    wizard = Wizard(analyst, study_id).open("parameters")
    expect(card(analyst, "Inspection")).to_contain_text(REQUEST)
    wizard.answer("Out of service for (Inspection)", 12)
    wizard.answer("Cost (Repair)", 250)
    expect(card(analyst, "Inspection")).to_contain_text("waiting for the expert")

    expect(inspection).to_contain_text("An inspection takes 12 h")
    expect(repair).to_contain_text("Changed since agreed")
    expect(repair).to_contain_text("It then read: A repair takes 8 h and costs 200 EUR.")
    expect(case.get_by_role("slider")).to_have_value("50")
    expert.keyboard.type("ghts")
    expect(repair.get_by_role("textbox")).to_have_value("On second thoughts")
    expert.reload()
    expect(repair.get_by_role("textbox")).to_have_value("On second thoughts")
    expect(inspection.locator("textarea")).to_have_value("")
    assert expert.evaluate("document.documentElement.scrollWidth") == 390
    axe(expert)

    wizard.open("factors", "review")
    analyst.get_by_label("The expert who is present").fill("the fitter")
    analyst.get_by_role("button", name="Record the agreement").click()
    factor = card(expert, "Interrupted current")
    expect(factor).to_contain_text("Analyst recorded that the fitter agreed")
    axe(analyst)

    factor.get_by_role("button", name="Agree").click()
    for interview in ("Degradation states", "Ageing", "Maintenance", "Parameters"):
        button = expert.get_by_role("button", name=f"remaining items of “{interview}”")
        button.click()
        expect(button).to_have_count(0)
    agreed = "The expert (Invited expert) has agreed to all of this version"
    expect(expert.get_by_text(agreed)).to_be_visible()

    analyst.goto(site.path("runs:list", study_id=study_id))
    analyst.get_by_text("Choose the intervals, histories or seed").click()
    analyst.get_by_label("Inspection intervals").fill("500:7000:500")
    analyst.get_by_role("button", name="Run with these settings").click()
    expect(analyst.get_by_role("link", name="Read the report")).to_be_visible()

    manager.goto(site.path("reports:latest", study_id=study_id))
    # With inspections of 12 hours, it is a close call whether they pay.
    advice = re.compile(r"Inspect every \d+ (months|years)|Run to failure")
    expect(manager.get_by_role("heading", name=advice).first).to_be_visible()
    expect(manager.get_by_text(agreed)).to_be_visible()
    manager.get_by_text("Download", exact=True).click()
    with manager.expect_download() as download:
        manager.get_by_role("link", name="PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")

    manager.goto(site.path("review:record", study_id=study_id))
    expect(manager.get_by_role("cell", name=REQUEST)).to_be_visible()
    axe(manager)
