from playwright.sync_api import expect

TWO_RUNS = """
from elicitation.studies import edits
from simulation.runs.testing import finished_run
from wearwise.examples import example_document

document = example_document("circuit-breaker")
document["states"][2]["name"] = "<b>x</b> $5_ #a Жук"
study = edits.create_study(project, analyst, document)
finished_run(study, analyst)
with edits.editing_document(study, analyst, "Gave today's interval") as document:
    document["current_interval"] = 2000
finished_run(study, analyst)
result = study.pk
"""


def test_a_manager_reads_picks_compares_and_shares(site, axe):
    page = site.page("manager")
    page.goto(site.path("reports:latest", study_id=site.run(TWO_RUNS)))
    expect(page.get_by_role("heading", name="Inspect every 3,500 h")).to_be_visible()
    expect(page.locator("figure[data-drawn]")).to_have_count(9)
    expect(page.locator(".legendtext", has_text="<b>x</b> $5_ #a Жук")).to_have_count(2)
    axe(page)

    plot = page.locator("#cost .js-plotly-plot")
    plot.evaluate("plot => plot.dataset.original = 'yes'")
    plot.scroll_into_view_if_needed()
    longest = plot.locator(".trace .point").nth(2).bounding_box()
    page.mouse.click(longest["x"], longest["y"] + 20, delay=50)
    expect(page.locator("#picked-sentence")).to_contain_text("every 5,000 h adds")
    expect(plot).to_contain_text("Picked: 5,000 h")
    expect(plot).to_have_attribute("data-original", "yes")
    page.get_by_label("Try another interval").press("ArrowDown")
    expect(page.locator("#picked-sentence")).to_contain_text("running to failure adds")

    posts = []
    page.on("request", lambda request: request.method == "POST" and posts.append(request))
    page.get_by_role("button", name="Share").dblclick()
    reader = site.page(None, width=375, height=700)
    reader.goto(page.locator("#share-link").input_value())
    assert len(posts) == 1
    expect(reader.locator("figure[data-drawn]")).to_have_count(9)
    assert reader.evaluate("document.documentElement.scrollWidth") == 375
    reader.get_by_text("Download", exact=True).click()
    with reader.expect_download() as download:
        reader.get_by_role("link", name="CSV").click()
    assert download.value.suggested_filename == "Medium-voltage circuit breaker, run 2.csv"

    page.get_by_role("button", name="Revoke the link").click()
    expect(page.get_by_text("The link is revoked")).to_be_visible()
    site.allow_console("404")
    reader.reload()
    expect(reader.get_by_role("heading", name="No report at this link")).to_be_visible()

    page.get_by_role("link", name="Compare").click()
    expect(page.locator("#cost .legendtext")).to_have_text(["Run 1", "Run 2"])
    axe(page)
    page.get_by_role("checkbox", name="Run 1").uncheck()
    expect(page.locator("#cost .scatterlayer .trace")).to_have_count(2)

    site.allow_console("401")
    page.context.clear_cookies()
    page.get_by_role("checkbox", name="Run 1").check()
    expect(page.get_by_role("alert")).to_contain_text("Your login has expired")
