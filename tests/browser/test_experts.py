"""Two experts who disagree: asking, answering on a phone, comparing, pooling and reporting."""

from playwright.sync_api import expect

PHONE = {"width": 375, "height": 740, "is_mobile": True, "has_touch": True}

A_FIRST_RUN = """
from simulation.runs.testing import finished_run

finished_run(project.studies.get(), analyst)
"""


def say(page, title, *texts):
    boxes = page.locator(f'.answer[data-title="{title}"]').locator("input[type=text], textarea")
    page.wait_for_load_state()
    expect(boxes).to_have_count(len(texts))
    for box, text in zip(boxes.all(), texts, strict=True):
        box.fill(text)
    boxes.last.blur()
    expect(page.locator("#save-state")).to_have_attribute("data-state", "saved")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_two_experts_disagree_and_the_report_leads_with_their_pool(site, axe):
    study_id = site.add_example("circuit-breaker")
    site.run(A_FIRST_RUN)
    site.allow_console("403")
    analyst = site.page(width=1366, height=768)
    analyst.goto(site.path("studies:overview", study_id=study_id))
    analyst.get_by_role("link", name="Ask a second expert").click()
    analyst.get_by_label("Who gave the answers").fill("Fitter First")
    analyst.get_by_role("checkbox", name="Expert").check()
    analyst.get_by_role("button", name="Open the round").click()
    analyst.get_by_role("link", name="Add a seed question").click()
    analyst.get_by_label("Question").fill("How many breakers tripped last year?")
    analyst.get_by_label("True value").fill("12")
    analyst.get_by_role("button", name="Save", exact=True).click()
    axe(analyst)

    expert = site.page("expert", **PHONE)
    expert.goto(site.path("review:page", study_id=study_id))
    expert.get_by_role("link", name="Go to your answers").click()
    expert.get_by_role("link", name="Next: Times").click()
    say(expert, "Normally lasts (As new)", "about a year")
    say(expert, "Normally lasts (Worn)", "half a year")
    for field in expert.locator("#effects .answer").all():
        say(expert, field.get_attribute("data-title"), "no difference")
    say(expert, "The first and the last of ten (As new)", "half a year", "2 years")
    assert fits(expert)
    axe(expert)
    expert.get_by_role("link", name="Next: Repairs").click()
    expert.get_by_role("button", name="Back to “As new”").first.click()
    cells = expert.locator('.answer[data-title^="Likelihood"]')
    expect(cells.first).to_be_visible()
    for cell in cells.all():
        say(expert, cell.get_attribute("data-title"), "10 in 10")
    plots = expert.locator("form[data-live]")
    plots.scroll_into_view_if_needed()
    expect(plots.locator("figure.chart").first).to_be_visible()
    assert fits(expert)
    expert.get_by_role("link", name="Next: Failures").click()
    rates = {"As new": "once in 100 years", "Worn": "once in 10 years", "Heavily worn": "5 a year"}
    for state, words in rates.items():
        say(expert, f"What the expert says ({state})", words)
    expert.get_by_role("link", name="Next: Seed questions").click()
    for label, text in {"if below": "5", "Best guess": "10", "if above": "30"}.items():
        expert.get_by_label(label).fill(text)
    axe(expert)
    expert.get_by_label("if above").blur()
    expect(expert.get_by_text("Saved.", exact=True)).to_be_visible()
    expert.get_by_role("button", name="Next: Hand in").click()
    expert.get_by_role("button", name="Hand in these answers").click()
    expect(expert.get_by_text("Handed in. Thank you.")).to_be_visible()

    analyst.reload()
    analyst.get_by_role("link", name="Close the round").click()
    analyst.get_by_role("button", name="Close the round").click()
    expect(analyst.get_by_text("The disagreements matter to the decision")).to_be_visible(
        timeout=120_000
    )
    expect(analyst.locator("#curves .js-plotly-plot")).to_be_visible()
    expect(analyst.locator("#disagreements tbody tr").first).to_contain_text("Fitter First (A)")
    axe(analyst)
    pooled = analyst.locator("#comparison tr.highlight td").nth(2).inner_text()
    analyst.get_by_role("button", name="Use this pool, and run it").click()
    expect(analyst.locator("[data-job-events]")).to_have_count(0, timeout=120_000)

    expert.goto(site.path("panels:page", study_id=study_id))
    expect(expert.get_by_role("cell", name="Fitter First (A)").first).to_be_visible()
    assert fits(expert)
    analyst.goto(site.path("reports:latest", study_id=study_id))
    expect(analyst.get_by_text("The advice pools 2 experts")).to_be_visible()
    expect(analyst.locator("main")).to_contain_text(f"Inspect {pooled.lower()}")
