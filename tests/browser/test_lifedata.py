from playwright.sync_api import expect


def test_life_data_is_fitted_blurred_compared_and_adopted(site, axe):
    site.add_example("circuit-breaker")
    page = site.page("analyst")
    page.goto(site.path("lifedata:list", project_id=site.project_id))
    page.get_by_role("button", name="High-voltage motors").click()
    expect(page.locator("figure[data-drawn]")).to_have_count(1)

    page.goto(f"{page.url}fuzzy/?model=A")
    expect(page.get_by_text("Model A does not apply")).to_be_visible()
    page.get_by_label("Most").fill("6 500 h")
    page.get_by_role("button", name="Save the hours").click()
    expect(page.locator("figure[data-drawn]")).to_have_count(3)
    axe(page)

    page.get_by_role("link", name="Use in a study").click()
    page.get_by_label("Study").select_option(label="Medium-voltage circuit breaker")
    page.get_by_role("button", name="Simulate and compare").click()
    expect(page.locator("figure[data-drawn]")).to_have_count(1)
    axe(page)
    page.get_by_label("Degradation state").select_option(label="Worn")
    page.get_by_role("button", name="Adopt the rate").click()
    expect(page.get_by_text("Adopted the failure rate from the exponential fit")).to_be_visible()
