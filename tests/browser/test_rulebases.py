from playwright.sync_api import expect


def test_a_rule_base_is_downloaded_edited_and_imported(site, axe, tmp_path):
    page = site.page("analyst")
    page.goto(site.path("rulebases:page", study_id=site.add_example("circuit-breaker")))
    axe(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download Ageing").click()
    edited = tmp_path / "edited.fis"
    text = download.value.path().read_text(encoding="utf-8")
    edited.write_text(text.replace("[800 1600 3200", "[800 1700 3200"), encoding="utf-8")

    page.get_by_label(".fis file").set_input_files(edited)
    page.get_by_role("button", name="Preview the changes").click()
    expect(page.get_by_role("region", name="Changes")).to_contain_text("10.6 to 20 working months")
    axe(page)
    page.get_by_role("button", name="Import these changes").click()
    expect(page.get_by_text("Imported the rule base “Ageing” from edited.fis")).to_be_visible()

    page.get_by_label(".fis file").set_input_files(edited)
    page.get_by_role("button", name="Preview the changes").click()
    expect(page.get_by_text("Nothing would change")).to_be_visible()
