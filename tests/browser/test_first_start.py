"""A new user's first minutes, on a server of its own: from the printed link to the optimum."""

import re

from playwright.sync_api import expect

from tests.processes import environment, serving

PASSWORD = "worn contacts arc"


def test_from_the_first_account_to_the_optimum(visitors, axe, tmp_path):
    with serving(environment(tmp_path)) as server:
        page = visitors.open(server.url)
        page.goto("/")
        expect(page.get_by_text("There is no account yet")).to_be_visible()

        page.goto(server.wait_for(r"first account: (\S+)")[1])
        axe(page)
        page.get_by_label("Your name").fill("Analyst")
        page.get_by_label("Username").fill("analyst")
        page.get_by_label("Password", exact=True).fill(PASSWORD)
        page.get_by_label("Password again").fill(PASSWORD)
        page.get_by_role("button", name="Create account").click()
        expect(page.get_by_text("You are not in a project yet")).to_be_visible()
        axe(page)

        page.get_by_role("button", name="Open Medium-voltage circuit breaker").click()
        page.get_by_role("button", name="Find the best interval").click()
        expect(page.locator("figure[data-drawn]").first).to_be_visible()
        advice = page.locator("#optimum").inner_text().partition(" (")[0]
        interval = re.search(r"[\d,]+\sh", page.locator("#written-optimum").text_content())[0]
        # On a grid of 500 h, an independent simulator finds 3,500 h.
        assert 3000 < int(re.sub(r"\D", "", interval)) < 4000

        page.get_by_role("link", name="Home").click()
        expect(page.get_by_role("link", name=advice)).to_be_visible()
        axe(page)
        assert "Traceback" not in server.output
