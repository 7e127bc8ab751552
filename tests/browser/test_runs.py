"""An analyst's runs, as they happen."""

import re

from playwright.sync_api import expect

SET_HIDDEN = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""
BAND_WIDTH = """() => {
  const band = document.querySelector("#unavailability .js-plotly-plot").data
    .find((trace) => trace.name.includes("confidence"));
  return Math.abs(band.y[0] - band.y.at(-1));
}"""


def histories(page):
    return int(page.locator("[data-histories]").inner_text().replace(",", ""))


def test_charts_sharpen_through_a_reload_until_cancelled_and_a_short_run_ends(site, axe):
    page = site.page("analyst")
    runs = site.path("runs:list", study_id=site.add_example())
    page.goto(runs)
    page.get_by_text("Choose the intervals, histories or seed").click()
    page.get_by_label("Inspection intervals").fill("500:7000:500")
    page.get_by_label("Histories").fill("1 000 000 000")
    page.get_by_role("button", name="Run with these settings").click()
    expect(page.get_by_text("Enter 10,000,000 or less.")).to_be_visible()
    axe(page)

    page.get_by_label("Histories").fill("10 000 000")
    page.get_by_role("button", name="Run with these settings").dblclick()
    expect(page.locator("figure[data-drawn]")).to_have_count(5)
    width = page.evaluate(BAND_WIDTH)
    page.wait_for_function(f"() => ({BAND_WIDTH})() < {width}")
    seen = histories(page)
    page.reload()
    expect(page.locator("#unavailability[data-drawn]")).to_be_visible()
    assert histories(page) >= seen

    with page.expect_event("requestfailed", lambda request: request.url.endswith("/events/")):
        page.evaluate(SET_HIDDEN, True)
    axe(page)
    with page.expect_request(re.compile("/events/$")):
        page.evaluate(SET_HIDDEN, False)
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("stopped before it finished")).to_be_visible()

    page.goto(runs)
    page.get_by_text("Choose the intervals, histories or seed").click()
    page.get_by_label("Inspection intervals").fill("500:7000:500")
    page.keyboard.press("Enter")
    expect(page.locator("#optimum")).to_contain_text(re.compile(r"every \d+ (months|years)"))
    expect(page.locator("#written-optimum")).to_contain_text("every 3,500 h")
    expect(page.get_by_role("heading", level=1)).to_have_text("Run 2")
    expect(page.locator("figure[data-drawn]:visible")).to_have_count(2)
    page.get_by_text("Its charts").click()
    expect(page.locator("figure[data-drawn]:visible")).to_have_count(5)
    axe(page)

    page.get_by_role("link", name="Delete").click()
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_role("row")).to_have_count(2)
    axe(page)
