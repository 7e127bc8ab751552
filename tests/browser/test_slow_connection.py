"""A page shows before its scripts arrive, and what is done in that moment must count."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.wizard import Wizard

SHEET = b"Component,Failure mode,Cause\nPump,Leak,Wear\n"
CHANGE_AS_SOON_AS_SWAPPED = """() => document.addEventListener("htmx:afterSwap", () =>
  queueMicrotask(() => {
    const list = document.querySelector("select[name$=failure_mode]");
    list.value = "1";
    list.dispatchEvent(new Event("change", { bubbles: true }));
  }), { once: true })"""


@contextmanager
def scripts_on_their_way(page):
    held = []
    page.route("**/js/requests*.js", lambda route: held.append(route), times=1)
    yield
    assert page.evaluate("document.readyState") != "complete"
    held.pop().continue_()


def upload(site, page):
    page.goto(site.path("fmsa:import", project_id=site.project_id))
    file = {"name": "pump.csv", "mimeType": "text/csv", "buffer": SHEET}
    page.get_by_label("File").set_input_files(file)


def test_an_interview_saves_what_was_typed_and_added_early(site):
    page = site.page("analyst")
    wizard = Wizard(page, site.add_example()).open("states")
    with scripts_on_their_way(page):
        page.reload(wait_until="commit")
        wizard.type("State (Worn)", "Pitted")
        page.get_by_label("Next state").fill("Burnt")
        page.get_by_role("button", name="Add state").dblclick()
    expect(page.locator(".chain li")).to_have_count(4)
    wizard.expect_state()
    names = [state["name"] for state in wizard.document()["states"]]
    assert names[1:] == ["Pitted", "Heavily worn", "Burnt"]


def test_an_import_and_its_worksheet_follow_early_changes(site):
    site.allow_console("422")
    page = site.page("analyst")
    upload(site, page)
    with scripts_on_their_way(page):
        page.get_by_role("button", name="Preview").click()
        page.get_by_label("Failure mode").select_option("")
    expect(page.get_by_text("Not ready to import")).to_be_visible()

    page.get_by_label("Failure mode").select_option("1")
    expect(page.get_by_text("Ready to import", exact=True)).to_be_visible()
    grade = page.get_by_label("DET, row 1", exact=True)
    with scripts_on_their_way(page):
        page.get_by_role("button", name="Import").click()
        grade.fill("9")
    expect(page.get_by_text("DET runs from 1 (worst) to 5, not 9.")).to_be_visible()


def test_a_fresh_preview_follows_a_change_made_at_once(site):
    page = site.page("analyst")
    upload(site, page)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("Ready to import", exact=True)).to_be_visible()
    page.evaluate(CHANGE_AS_SOON_AS_SWAPPED)
    with page.expect_request(lambda request: "failure_mode=1" in (request.post_data or "")):
        page.get_by_label("Failure mode").select_option("")
    expect(page.get_by_text("Ready to import", exact=True)).to_be_visible()
