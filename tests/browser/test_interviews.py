import re

from playwright.sync_api import expect

from tests.browser.wizard import Wizard

MEDIUM = "Shape (Interrupted current: Medium)"


def test_nothing_typed_is_lost_or_silently_overwritten(site):
    site.allow_console("ERR_INTERNET_DISCONNECTED|ERR_FAILED|401|403|htmx:")
    page = site.page("analyst")
    wizard = Wizard(page, site.add_example()).open("states")
    page.wait_for_selector("#preview-chart[data-drawn]")

    # The server stores a new state, but its reply is lost: sent again, it is still added once.
    def lose_the_reply(route):
        route.fetch()
        route.abort()

    page.route("**/interviews/states/*", lose_the_reply, times=1)
    wizard.press("Add state", name="Burnt")
    expect(page.locator(".chain li")).to_have_count(4)

    page.context.set_offline(True)
    wizard.type("State (Burnt)", "Charred")
    wizard.expect_state("offline")
    wizard.type("State (Burnt)", "Charred through")
    page.context.set_offline(False)
    expect(page.locator(".chain")).to_contain_text("Charred through")

    # The login lapses, and the analyst leaves for the login page.
    cookies = page.context.cookies()
    page.context.clear_cookies()
    wizard.type("What an inspection finds (Worn)", "Σκούρα <b>σημάδια</b>")
    wizard.expect_state("login")
    page.locator("body").dispatch_event("study-changed")  # the preview is turned away too
    expect(page.locator("#request-failure")).not_to_have_attribute("hidden", "")
    expect(page.get_by_text("Your login has expired").filter(visible=True)).to_have_count(1)
    page.get_by_role("link", name="Log in again").click()
    page.wait_for_url("**/login/**")
    page.context.add_cookies(cookies)
    wizard.open("states").expect_state()
    expect(wizard.box("What an inspection finds (Worn)")).to_have_value("Σκούρα <b>σημάδια</b>")
    assert wizard.document()["states"][1]["symptoms"] == "Σκούρα <b>σημάδια</b>"

    # A page was rendered just before the last answer of the page before it arrived.
    early = page.request.get(page.url)
    wizard.answer("What an inspection finds (Worn)", "Dark marks")
    page.route("**/interviews/states/*", lambda route: route.fulfill(response=early), times=1)
    page.reload()
    expect(wizard.box("What an inspection finds (Worn)")).to_have_value("Dark marks")

    # Two tabs change one answer, and the later is shown both values.
    other = Wizard(page.context.new_page(), wizard.study_id).open("states")
    for theirs, choice, kept in [("A", "Keep the saved one", "A"), ("B", "Use mine", "Mine")]:
        page.locator(".state-row input").first.fill("Mine")
        other.page.locator(".state-row input").first.fill(theirs)
        other.page.keyboard.press("Enter")
        other.expect_state()
        page.keyboard.press("Enter")
        expect(page.locator(".conflict")).to_contain_text(re.compile(f"“{theirs}”.*“Mine”"))
        assert wizard.document()["states"][0]["name"] == theirs
        page.get_by_role("button", name=choice).click()
        wizard.expect_state()
        expect(page.locator(".state-row input").first).to_have_value(kept)
        assert wizard.document()["states"][0]["name"] == kept

    # A refused answer stays as typed, even over a reload, until it is put right.
    wizard.type("State (Worn)", "heavily worn")
    wizard.expect_state("held")
    page.reload()
    expect(wizard.box("State (Worn)")).to_have_value("heavily worn")
    expect(wizard.control("State (Worn)")).to_contain_text("is there already")
    wizard.answer("State (Worn)", "Pitted")
    assert wizard.document()["ageing"]["rules"][1]["state"] == "Pitted"
    assert page.evaluate("localStorage.length") == 0


def test_the_page_follows_the_analyst_without_getting_in_the_way(site, axe):
    page = site.page("analyst")
    wizard = Wizard.start(site, page, "Breaker")
    page.get_by_text("4. Rules").click()
    page.get_by_label("Temperature of the bearing, in °C").fill("60")
    expect(page.locator("[data-says=life]")).to_have_text("about 4 years")
    axe(page)

    wizard.open("states")
    page.get_by_label("First state").fill("As new")
    page.get_by_role("button", name="Add state").dblclick()
    wizard.expect_state()
    page.get_by_label("Next state").press_sequentially("Worn\nHeavily worn\nHalf typ")
    expect(page.locator(".chain li")).to_have_count(3)
    wizard.expect_state()
    expect(page.get_by_label("Next state")).to_be_focused()
    expect(page.get_by_label("Next state")).to_have_value("Half typ")
    page.reload()
    expect(page.get_by_label("Next state")).to_have_value("Half typ")
    wizard.press("Delete (As new)")
    assert "No rule depends on it" in wizard.confirm()
    expect(page.locator(".chain li")).to_have_count(2)
    axe(page)

    wizard.open("factors").add_factor("Interrupted current", "kA", "10 kA", 50, "Good, Medium")
    page.reload()
    expect(wizard.box("Add factor")).to_have_value("")
    start = page.get_by_role("slider", name="Medium, starts")
    wizard.box(MEDIUM).focus()  # of the two corners at 10 kA, Medium's is now meant
    start.hover(force=True)
    left, right = (
        start.bounding_box(),
        page.get_by_role("slider", name="Medium, ends").bounding_box(),
    )
    page.mouse.down()
    page.mouse.move((left["x"] + right["x"] + left["width"]) / 2, left["y"])
    expect(wizard.control(MEDIUM).get_by_label("Starts")).to_have_value("30")
    page.mouse.up()
    wizard.expect_state()
    page.keyboard.press("ArrowRight")
    wizard.expect_state()
    assert wizard.document()["factors"][0]["sets"]["Medium"] == [30.5, 50, 50]
    wizard.type("Shape (Interrupted current: Good)", 10, 10, "20,5")
    expect(page.locator(".set-plot .gap")).to_have_count(1)
    expect(page.locator(".findings")).to_contain_text("No level applies")
    axe(page)

    wizard.open("parameters").choose("How does it vary? (Interrupted current)", "It repeats")
    page.locator("#readiness").get_by_role("link", name="Mission").click()
    expect(wizard.box("Mission")).to_be_focused()
    axe(page)


def test_a_crowded_plot_names_the_set_in_hand(site):
    page = site.page("analyst")
    levels = [f"A long name for level {letter}" for letter in "ABCDEFGHI"]
    wizard = Wizard(page, site.add_example()).open("factors")
    wizard.add_factor("Dust", "g", 0, 80, ", ".join(levels))
    names = page.locator(".set-plot").last.locator(".set-name")
    left_out = [level for level in levels if level not in names.all_text_contents()]
    wizard.box(f"Shape (Dust: {left_out[0]})").focus()
    expect(names.filter(has_text=left_out[0])).to_be_visible()


def test_the_preview_follows_each_change(site, axe):
    page = site.page("analyst")
    wizard = Wizard(page, site.add_example()).open("parameters")
    advice = page.locator("#preview .key-figure-value")
    expect(advice).to_contain_text(re.compile(r"every ([23] years|[2-4]\d months)"))
    wizard.answer("Out of service for (Replacement after failure)", "400")
    expect(advice).to_contain_text(re.compile(r"every (year|[3-9] months|1\d months)"))
    page.get_by_role("link", name="Overview").click()
    page.wait_for_selector("#preview-chart[data-drawn]")
    axe(page)
