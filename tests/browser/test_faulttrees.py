from playwright.sync_api import expect

from wearwise.faulttree import BasicEvent, FaultTree, Gate, to_open_psa

PUMP = "<b>Pump</b> α"


def test_a_tree_is_built_read_and_a_large_one_imported(site, axe):
    page = site.page("analyst")
    trees = site.path("faulttrees:list", project_id=site.project_id)
    page.goto(trees)
    page.get_by_text("New fault tree", exact=True).click()
    page.get_by_label("Name").fill("No cooling")
    page.get_by_role("button", name="Create").click()

    panel, inputs = page.locator(".tree-panel"), page.get_by_role("region", name="Its inputs")

    def add(kind, fields):
        inputs.get_by_role("link", name=kind, exact=True).click()
        for label, value in fields.items():
            panel.get_by_label(label, exact=True).fill(value)

    def save():
        panel.locator("button.primary").click()
        expect(panel.get_by_role("status").filter(has_text="Saved")).to_be_visible()

    site.allow_console("422")
    add("Basic event", {"Name": "Power", "Probability": "10"})
    panel.get_by_role("button", name="Save").click()
    expect(panel).to_contain_text("Enter 1 or less")
    panel.get_by_label("Probability", exact=True).fill("0,1")
    save()

    add("Gate", {"Name": "Both pumps"})
    panel.get_by_label("It happens when").select_option("and")
    save()
    add("Basic event", {"Name": PUMP, "Probability": "0.2", "Highest (optional)": "0.4"})
    page.locator(".tree-diagram").get_by_role("link", name="Both pumps").click()
    add("Basic event", {})
    expect(panel.get_by_label("Name")).to_have_value(PUMP)
    save()
    add("Basic event", {"Name": "Spare", "Probability": "0.5"})
    save()

    page.get_by_role("link", name="Add a dependency").click()
    panel.get_by_label("The failure of", exact=True).select_option("Spare")
    panel.get_by_label("very strongly").check()
    panel.get_by_label("on the failure of").select_option(PUMP)
    save()
    axe(page)

    page.get_by_role("link", name="Results").click()
    main = page.locator("main")
    expect(main).to_contain_text("“No cooling” has a probability of 0.19")
    expect(main).to_contain_text("lies between 0.19 and 0.28")
    expect(main).to_contain_text(f"“Spare” depends very strongly on “{PUMP}”")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    axe(page)

    names = [f"e{index}" for index in range(320)]
    large = FaultTree(
        name="Voting",
        gates=[Gate(name="top", kind="atleast", at_least=2, inputs=names)],
        events=[BasicEvent(name=name, probability=0.001) for name in names],
    )
    page.goto(trees)
    page.get_by_role("link", name="Import").click()
    file = {"name": "voting.xml", "mimeType": "text/xml", "buffer": to_open_psa(large)}
    page.get_by_label("Open-PSA files").set_input_files(file)
    page.get_by_role("button", name="Import").click()
    expect(main).to_contain_text("51,040 minimal combinations")
    page.get_by_role("link", name="Show what is below top").click()
    expect(page.locator(".tree-diagram")).to_contain_text("266 more inputs")
