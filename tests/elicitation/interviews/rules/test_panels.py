import html
import json
import re

import pytest

from elicitation.studies import edits
from tests.elicitation.pages import Tab
from wearwise.examples import example_document, load_example
from wearwise.montecarlo.repairs import outcome_probabilities

BREAKER, PUMP = example_document("circuit-breaker"), example_document("slurry-pump")


@pytest.fixture
def panel(expert_client, project):
    """The expert's view of a panel. States and factors are given by their places."""

    def get(name, document, state=None, values=()):
        stored = edits.create_study(project, None, document)
        query = {
            f"factor-{row.pk}": x
            for row, x in zip(stored.factors.filter(base="ageing"), values, strict=False)
        }
        if state is not None:
            query["state"] = stored.states.all()[state].pk
        response = expert_client.get(f"/studies/{stored.pk}/{name}/", query)
        assert response.status_code == 200
        return response.text

    return get


def traces(page):
    """For each chart, its traces by name."""
    figures = (json.loads(html.unescape(one)) for one in re.findall('data-figure="([^"]*)"', page))
    return [{trace["name"]: trace for trace in figure["data"]} for figure in figures]


@pytest.mark.parametrize(
    ("current", "time"),
    [(10, "5,156"), (30, "2,629"), (50, "1,200"), (999, "1,200"), ("nan", "5,156"), ("x", "5,156")],
)
def test_a_case_gives_the_case_studys_transition_time(panel, current, time):
    html = panel("try-a-case", BREAKER, values=[current])
    assert f"{time}\N{NO-BREAK SPACE}h" in html and "Centroid: " in html


def test_a_case_shows_the_rules_that_fired_and_their_aggregate(panel):
    page = panel("try-a-case", BREAKER, values=[15])
    assert re.findall(r'<b>(\w+)</b></span>\s*<b class="nowrap">(\d+)', page) == [
        ("High", "75"),
        ("Medium", "25"),
    ]
    assert max(traces(page)[0]["Together"]["y"]) == pytest.approx(0.75)
    assert "Does not matter in this state" in panel("try-a-case", BREAKER, state=0)


def test_a_case_that_no_rule_covers_says_so(panel):
    draft = BREAKER | {"ageing": BREAKER["ageing"] | {"rules": BREAKER["ageing"]["rules"][:2]}}
    assert "No rule of “Worn” covers this case" in panel("try-a-case", draft, values=[40])


def test_a_case_of_sugeno_rules_is_their_weighted_mean(panel):
    formula = {"kind": "linear", "constant": 3000, "coefficients": {"Interrupted current": -50}}
    sets = {"Very small": 400, "Small": 100, "Medium": formula, "High": 5000}
    document = BREAKER | {"ageing": {"sets": sets, "rules": BREAKER["ageing"]["rules"]}}
    assert "3,500\N{NO-BREAK SPACE}h" in panel("try-a-case", document, values=[20])


def test_the_curves_give_the_time_and_the_speed(panel):
    times, speeds = traces(panel("ageing-plots", BREAKER))
    assert [1600 * y for y in times["Worn"]["y"][::20]] == pytest.approx(
        [5155.6, 2628.6, 1200], 1e-4
    )
    assert speeds["Worn"]["y"][::40] == pytest.approx([1, 5155.6 / 1200], 1e-4)
    assert speeds["As new"]["y"] == pytest.approx([1] * 41)


def test_a_heat_map_has_the_first_factor_across(panel):
    [heat] = traces(panel("ageing-plots", PUMP, state=1))[2].values()
    long, short = 6500 / 720, (500 + 1200 + 2400) / 3 / 720
    assert (heat["x"][-1], heat["y"][-1]) == (45, 40)
    assert [heat["z"][-1][0], heat["z"][-1][-1]] == pytest.approx([long, short])
    assert short < heat["z"][0][-1] < long


def test_the_repair_plot_shows_the_simulations_probabilities_before_the_study_is_whole(panel):
    by_count, by_crew = traces(panel("repair-plots", PUMP | {"actions": None}, state=2))
    expected = outcome_probabilities(load_example("slurry-pump"), "Pitted")
    for name, column in [("Back to “Scored”", 1), ("On to “Thinned”", 3), ("No change", 4)]:
        assert by_count[name]["y"] == pytest.approx(expected[:, column])
    assert by_crew["On to “Thinned”"]["y"][::20] == pytest.approx([0.1, 0])


def test_a_repair_without_factors_has_one_set_of_probabilities(panel):
    rules = [rule | {"if": {}} for rule in BREAKER["repair"]["rules"][:2]]
    [chart] = traces(panel("repair-plots", BREAKER | {"repair": {"rules": rules}}, state=1))
    assert chart["Probability"]["x"] == pytest.approx([2 / 3, 1 / 3])


def spoilt(part, **changes):
    return BREAKER | {part: BREAKER[part] | changes}


def spoilt_factors(**changes):
    factors = [BREAKER["repair"]["factors"][0] | changes]
    ageing_changes = {key: value for key, value in changes.items() if key != "source"}
    return spoilt("repair", factors=factors) | {"factors": [BREAKER["factors"][0] | ageing_changes]}


@pytest.mark.parametrize(
    "draft",
    [
        {"name": "Blank", "states": [{"name": "New"}, {"name": "Worn", "action": "repair"}]},
        spoilt("ageing", range=None),
        spoilt("ageing", range=[5, 5]),
        spoilt("ageing", sets=BREAKER["ageing"]["sets"] | {"High": [3, 2, 1]}),
        spoilt("ageing", sets=BREAKER["ageing"]["sets"] | {"High": {"kind": "linear"}}),
        spoilt_factors(range=None, source=None),
        spoilt_factors(range=[9, 1]),
        spoilt_factors(source={"kind": "drawn", "distribution": {"kind": "discrete"}}),
    ],
)
def test_an_unfinished_draft_breaks_no_page(analyst_client, project, draft):
    stored = edits.create_study(project, None, draft)
    for interview in ("ageing", "maintenance"):
        assert Tab(analyst_client, stored, interview).controls.by_title
    query = {"state": stored.states.all()[1].pk}
    for name in ("ageing-plots", "try-a-case", "repair-plots"):
        assert analyst_client.get(f"/studies/{stored.pk}/{name}/", query).status_code == 200
