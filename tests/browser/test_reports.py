import re

from playwright.sync_api import expect

CHARTS = 12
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


def test_a_manager_reads_picks_approves_compares_and_shares(site, axe):
    page = site.page("manager")
    page.goto(site.path("reports:latest", study_id=site.run(TWO_RUNS)))
    expect(page.locator("#decision")).to_contain_text(re.compile(r"every \d+ (months|years)"))
    expect(page.locator("figure[data-drawn]")).to_have_count(CHARTS)
    expect(page.locator(".legendtext", has_text="<b>x</b> $5_ #a Жук")).to_have_count(2)
    axe(page)

    plot = page.locator("#cost .js-plotly-plot")
    plot.evaluate("plot => plot.dataset.original = 'yes'")
    plot.scroll_into_view_if_needed()
    tick = plot.locator(".xtick").get_by_text("3 months").bounding_box()
    page.mouse.move(tick["x"] + tick["width"] / 2, tick["y"] - 80)
    expect(plot.locator(".hoverlayer")).to_contain_text("0.25 years")
    page.mouse.down()  # with no further move, whose late hover would swallow the click
    page.mouse.up()
    expect(page.locator("#picked-sentence")).to_contain_text(
        "every 3 months (400 working hours) adds"
    )
    expect(plot).to_contain_text("Picked: 3 months")
    expect(plot).to_have_attribute("data-original", "yes")
    page.get_by_label("Try another interval").press("ArrowDown")
    expect(page.locator("#picked-sentence")).to_contain_text("every 4 months")

    page.get_by_label("An hour of downtime is worth").fill("250 EUR")
    page.get_by_role("button", name="Show the advice").click()
    expect(page.get_by_text("Trying another price")).to_be_visible()
    page.get_by_label("Inspect", exact=True).select_option("800")
    page.get_by_role("button", name="Approve").click()
    expect(page.get_by_text("Say why you chose this")).to_be_in_viewport()
    page.get_by_label("Reason").fill("It falls on the summer stop.")
    page.get_by_role("button", name="Approve").click()
    expect(page.get_by_text("Approved: Inspect every 6 months")).to_be_in_viewport()

    posts = []
    page.on("request", lambda request: request.method == "POST" and posts.append(request))
    page.get_by_role("button", name="Share").dblclick()
    reader = site.page(None, width=375, height=700)
    reader.goto(page.locator("#share-link").input_value())
    assert len(posts) == 1
    expect(reader.locator("figure[data-drawn]")).to_have_count(CHARTS)
    expect(reader.get_by_text("It falls on the summer stop.")).to_be_visible()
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
