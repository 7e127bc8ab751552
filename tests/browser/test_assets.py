"""From the rows of an FMSA worksheet to an asset's PDF."""

from playwright.sync_api import expect
from pypdf import PdfReader

WORKSHEET = """
from assessments.fmsa.models import create_worksheet
from wearwise.fmsa import Row

modes = [("Coupling", "Cracks <b>"), ("Blades", "Erosion"), ("Motor", "Overheating")]
rows = [Row(component=part, failure_mode=mode) for part, mode in modes]
result = create_worksheet(project, analyst, "Cooling fan", rows).pk
"""
# The interviews have tests of their own, so here the example's answers stand in for them.
INTERVIEWS = """
from elicitation.studies.edits import replace_document
from wearwise.examples import example_asset

for mode, known in zip(project.assets.get().modes.all(), example_asset()["modes"][2:]):
    replace_document(mode.study, analyst, known["study"] | {"name": mode.study.name}, "Answered")
result = None
"""


def test_rows_become_an_asset_whose_plan_is_approved_and_downloaded(site, axe):
    page = site.page("analyst")
    page.goto(site.path("fmsa:worksheet", worksheet_id=site.run(WORKSHEET)))
    page.get_by_role("link", name="Start an asset from rows").click()
    page.get_by_role("checkbox", name="Cracks").check()
    page.get_by_role("checkbox", name="Erosion").check()
    axe(page)
    page.get_by_role("button", name="Start the asset").click()

    answers = {"A stop takes": "2", "A stop costs": "250", "An hour of downtime is worth": "150"}
    for label, answer in (answers | {"Mission": "20", "Every": "3"}).items():
        page.get_by_label(label, exact=True).fill(answer)
    page.get_by_label("The least cost").check()
    axe(page)
    page.get_by_label("Mission", exact=True).press("Enter")
    expect(page.get_by_text("The study “Blades: Erosion” is not ready")).to_be_visible()
    expect(page.get_by_role("button", name="Find the best plan")).to_have_count(0)
    axe(page)

    site.run(INTERVIEWS)
    page.reload()
    page.get_by_role("button", name="Find the best plan").click()
    # The first run of an asset compiles its simulation.
    expect(page.locator("figure[data-drawn]").first).to_be_visible(timeout=120_000)
    page.get_by_role("link", name="Read the report").click()
    expect(page.locator("#decision")).to_contain_text("Cracks <b>")

    manager = site.page("manager", width=390)
    manager.goto("/")
    manager.get_by_role("region", name="Waiting for you").get_by_role("link").click()
    manager.get_by_role("button", name="Approve").click()
    expect(manager.get_by_text("approved this on")).to_be_visible()
    assert manager.evaluate("document.documentElement.scrollWidth <= innerWidth")
    axe(manager)
    manager.get_by_text("Download", exact=True).click()
    with manager.expect_download() as download:
        manager.get_by_role("link", name="PDF").click()
    first_page = " ".join(PdfReader(download.value.path()).pages[0].extract_text().split())
    for words in ("Cooling fan", "Approved: Inspect every", "Erosion", "The timeline"):
        assert words in first_page
