from playwright.sync_api import expect

SHEET = """Pump FMEA
Item;Potential failure mode;Cause;Current controls;Severity;Occurrence;Detection
Pump;Leak <b>x</b>;Износ;Drip tray;8;3;2
;Seizure;Dry running;Flow switch;9;2;4
"""


def cell(page, name, row):
    return page.get_by_label(f"{name}, row {row}", exact=True)


def test_an_fmea_is_imported_graded_ranked_and_becomes_a_study(site, axe):
    site.allow_console("409|422|ERR_INTERNET_DISCONNECTED")
    page = site.page("analyst")
    page.goto(site.path("fmsa:list", project_id=site.project_id))
    page.get_by_role("link", name="Import").click()
    page.get_by_label("File").set_input_files(
        {"name": "pump.csv", "mimeType": "text/csv", "buffer": SHEET.encode("utf-16")}
    )
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Failure mode").select_option("")
    expect(page.get_by_text("Not ready to import")).to_be_visible()
    page.get_by_label("Failure mode").select_option("1")
    expect(page.get_by_text("2 rows, 2 still to grade.")).to_be_visible()
    axe(page)
    page.get_by_role("button", name="Import").click()

    expect(cell(page, "Component", 2)).to_have_value("Pump")
    expect(cell(page, "SEV", 1)).to_have_value("")
    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    for name, grade in {"DET": "2,0", "DGN": "4", "PGN": "5", "SEV": "8"}.items():
        cell(page, name, 1).fill(grade)
    expect(page.get_by_text("SEV runs from 1 (worst) to 4, not 8.")).to_be_visible()
    expect(page.locator("#scale-sev")).to_be_visible()
    page.reload()
    expect(cell(page, "SEV", 1)).to_have_value("8")
    expect(page.locator("#saved-state")).to_have_text("Not saved: see row 1")
    axe(page)

    page.context.set_offline(True)
    cell(page, "SEV", 1).fill("1")
    cell(page, "SEV", 1).press("Enter")
    expect(page.locator("#saved-state")).to_contain_text("trying again")
    page.context.set_offline(False)
    expect(page.locator("#row-1 [data-score=fmpn]")).to_have_text("39")

    cell(other_tab, "DET", 1).fill("1")
    expect(other_tab.get_by_text("Someone else has changed this to “2”.")).to_be_visible()
    other_tab.get_by_role("button", name="Keep mine").click()
    expect(other_tab.locator("#row-1 [data-score=fmpn]")).to_have_text("16.7")

    page.get_by_role("link", name="Ranking").click()
    expect(page.locator("#ranking .js-plotly-plot")).to_contain_text("Износ · Leak <b>x</b>")
    axe(page)
    cell(other_tab, "Root cause", 1).fill("Worn seal")
    other_tab.get_by_role("button", name="Start study from row 1").click()
    expect(other_tab.locator(".crumbs")).to_contain_text("Pump: Worn seal")
