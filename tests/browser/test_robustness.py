from playwright.sync_api import expect

SHORT_MISSION = """
from elicitation.studies import edits
from simulation.runs.testing import finished_run
from wearwise.examples import example_document

document = example_document("circuit-breaker") | {"mission": 8000}
study = edits.create_study(project, analyst, document)
finished_run(study, analyst)
result = study.pk
"""


def test_an_analyst_analyses_and_follows_a_question_to_the_wizard(site, axe):
    page = site.page("analyst")
    page.goto(site.path("robustness:page", study_id=site.run(SHORT_MISSION)))
    axe(page)
    page.get_by_role("button", name="Analyse robustness").click()
    expect(page.get_by_text("If inspections are late as a rule")).to_be_visible(timeout=90_000)
    axe(page)
    for part, charts in [("Scenarios", 4), ("Which answers matter", 1)]:
        page.get_by_role("link", name=part).click()
        expect(page.get_by_role("heading", name=part, exact=True)).to_be_visible()
        expect(page.locator("figure[data-drawn]")).to_have_count(charts)
        axe(page)
    page.get_by_role("link", name="How long does a replacement after failure take?").click()
    duration = "[data-location='actions.corrective_replacement.duration']"
    expect(page.locator(f"{duration} :focus")).to_be_visible()
