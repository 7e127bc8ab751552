"""People's journeys: joining a project, managing it, and meeting the error pages."""

from playwright.sync_api import expect

PASSWORD = "worn contacts arc"


def test_a_newcomer_is_invited_promoted_and_removed(site, axe):
    analyst = site.page("analyst")
    analyst.goto("/")
    analyst.get_by_role("link", name="New project").click()
    analyst.get_by_label("Project name").fill("<b>x</b> Насосы")
    analyst.get_by_role("button", name="Create project").click()
    expect(analyst.get_by_text("No studies yet")).to_be_visible()
    axe(analyst)
    analyst.get_by_role("link", name="People").click()
    analyst.get_by_role("radio", name="Manager").check()
    analyst.get_by_role("button", name="Create link").click()
    link = analyst.get_by_label("Invitation link").input_value()
    axe(analyst)

    newcomer = site.page(None, width=390, height=844)
    newcomer.goto(link)
    expect(newcomer.get_by_role("heading", level=1)).to_have_text("<b>x</b> Насосы")
    axe(newcomer)
    newcomer.get_by_label("Your name").fill("Newcomer")
    newcomer.get_by_label("Username").fill(f"Newcomer{site.project_id}")
    newcomer.get_by_label("Password", exact=True).fill(PASSWORD)
    newcomer.get_by_label("Password again").fill(PASSWORD)
    newcomer.get_by_role("button", name="Create account and join").click()
    expect(newcomer.get_by_text("You have joined <b>x</b> Насосы as manager.")).to_be_visible()
    expect(newcomer.get_by_role("link", name="New study")).to_have_count(0)
    project = newcomer.url

    analyst.reload()
    analyst.get_by_label("Role of Newcomer").select_option("analyst")
    analyst.get_by_role("button", name="Change the role of Newcomer").click()
    expect(analyst.get_by_text("Newcomer is now analyst here.")).to_be_visible()

    newcomer.locator(".account summary").click()
    newcomer.get_by_role("button", name="Log out").click()
    expect(newcomer.get_by_role("heading", name="Log in")).to_be_visible()
    newcomer.goto(project)
    axe(newcomer)
    newcomer.get_by_label("Username").fill(f"newcomer{site.project_id}")
    newcomer.get_by_label("Password").fill(PASSWORD)
    newcomer.keyboard.press("Enter")
    expect(newcomer.get_by_role("link", name="New study")).to_be_visible()

    analyst.get_by_role("link", name="Remove Newcomer").click()
    analyst.get_by_role("button", name="Remove from the project").click()
    expect(analyst.get_by_text("Newcomer is no longer in")).to_be_visible()
    site.allow_console("404")
    newcomer.reload()
    expect(newcomer.get_by_role("heading", name="There is no such page")).to_be_visible()
    axe(newcomer)

    analyst.goto("/")
    analyst.get_by_role("button", name="Open Medium-voltage circuit breaker").click()
    analyst.wait_for_url("**/studies/**")
    analyst.goto("/")
    expect(analyst.get_by_text("Not run yet")).to_be_visible()
    axe(analyst)
