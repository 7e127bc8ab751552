from playwright.sync_api import expect

OBJECTION = """
from elicitation.review import reviews
from elicitation.studies.edits import create_example, create_study

study = create_example(project, analyst, "circuit-breaker")
for number in range(6):
    create_study(project, analyst, {"name": f"Conveyor {number}"})
for title in ("An old rule", "Another old rule"):
    name = title.replace(" ", "-")
    seen = {"key": name, "anchor": name, "digest": "0" * 64, "title": title}
    reviews.comment(study, expert, "requested", f"Keep it: {title}", **seen)
"""


def test_from_the_home_page_to_an_overruled_objection(site, axe):
    site.run(OBJECTION)
    expert, analyst = site.page("expert", width=390), site.page("analyst")
    for page in (expert, analyst):
        page.goto("/")
        page.get_by_role("region", name="Waiting for you").get_by_role("link").first.click()

    expert.locator("article", has_text="Another old rule").get_by_role("button").click()
    expect(analyst.get_by_text("Keep it: Another old rule")).to_have_count(0)
    analyst.get_by_role("link", name="Overrule Expert").click()
    analyst.get_by_label("Why is it overruled?").fill("That load no longer occurs")
    axe(analyst)
    analyst.get_by_role("button", name="Overrule as Analyst").click()
    expect(expert.get_by_text("That load no longer occurs")).to_be_visible()

    analyst.goto("/")
    expect(analyst.get_by_text("Waiting for you")).to_have_count(0)
    analyst.get_by_label("Show", exact=True).select_option("With an overruled objection")
    expect(analyst.get_by_text("Showing 1 to 1 of 1.")).to_be_visible()
    analyst.get_by_role("searchbox").fill("conveyor")
    analyst.keyboard.press("Enter")
    expect(analyst.get_by_text("No studies match.")).to_be_visible()
    axe(analyst)
