from playwright.sync_api import expect


def test_life_data_is_fitted_blurred_compared_and_adopted(site, axe):
    site.add_example("circuit-breaker")
    page = site.page("analyst")
    page.goto(site.path("lifedata:list", project_id=site.project_id))
    page.get_by_role("button", name="High-voltage motors").click()
    expect(page.locator("figure[data-drawn]")).to_have_count(1)
    axe(page)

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


def test_the_preview_asks_and_a_mode_is_fitted_alone(site, axe):
    page = site.page("analyst")
    page.goto(site.path("lifedata:import", project_id=site.project_id))
    rows = "0,500,h,Leak,4\n500,1000,h,Leak,7\n20,60,days,Crack,9\n900,1500,h,Crack,3\n1500,,h,,20"
    page.get_by_label("Or paste").fill(f"Last good,Found failed,UoM,Mode,Lot size\n{rows}")
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Running hours in a day").fill("24")
    page.keyboard.press("Tab")
    expect(page.get_by_text("may count the units in each row")).to_be_visible()
    axe(page)
    page.get_by_label("Count", exact=True).select_option(label="E: Lot size")
    expect(page.get_by_text("43 units: 23 failed")).to_be_visible()
    page.get_by_role("button", name="Import").click()
    expect(page.locator("figure[data-drawn]")).to_have_count(1)

    page.get_by_label("Failure mode", exact=True).select_option("Leak")
    expect(page.get_by_text("32 suspended")).to_be_visible()
    expect(page.locator("figure[data-drawn]")).to_contain_text("Turnbull estimate")
    axe(page)
