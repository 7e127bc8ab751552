import pytest

from elicitation.studies.edits import create_study
from plant.assets.edits import change_asset, create_asset
from plant.assets.layouts import layout_of
from plant.units.access import register_of
from plant.units.histories import TWICE, evidence_of
from tests.plant.units.driving import Pages, bearing, findings

FILE = """Tag,Date,Mode,Event,State
P-1,2020-01-01,,installed,
P-1,2021-01-01,Bearing,inspection,Worn
P-1,2021-01-01,seal,inspection,Good
P-1,2021-06-01,Cage,failure,
"""


@pytest.fixture
def others(project, analyst):
    return [create_study(project, analyst, bearing(name=name)) for name in ("Cage", "Leak")]


@pytest.fixture
def pump(project, analyst, analyst_client, study, others):
    parts = zip(("Shaft end", "Shaft end", "Seal"), (study, *others), strict=True)
    modes = [{"part": p, "study": s.pk, "study_name": s.name, "today": None} for p, s in parts]
    asset = create_asset(project, analyst, {"name": "Pump", "answers": {}, "modes": modes})
    return Pages(analyst_client, register_of(asset))


def test_each_mode_gets_its_own_findings_and_the_renewals_of_its_part(pump, study, others):
    assert "Imported 4 records" in pump.take(FILE)
    assert [each[1:] for each in findings(study)] == [
        ("installed", None),
        ("inspection", 1),
        ("replacement", None),
    ]
    assert [each[1] for each in findings(others[0])] == ["installed", "failure"]
    assert [each[1:] for each in findings(others[1])] == [("installed", None), ("inspection", 0)]
    assert "Nothing was added" in pump.take(FILE)


def test_a_row_is_never_given_to_a_mode_by_guess(pump, others):
    plain = "Tag,Date,State\nP-1,2021-01-01,Worn\n"
    assert "Say which mode" in pump.take(plain)
    assert "Row 5 does not say which mode" in pump.take(FILE.replace("Cage", ""))
    assert "“Shaft end” is not among the asset’s modes" in pump.take(
        FILE.replace("Cage", "Shaft end")
    )
    pump.take(plain, mode="Leak")
    assert findings(others[1]) == [("P-1", "inspection", 1)]


def test_one_visit_records_the_modes_that_were_inspected(pump, study, others):
    pump.post("add", tags="P-1")
    worn = others[1].states.get(name="Worn").pk
    pump.post(
        "inspect", pump.unit("P-1").pk, date="2021-01-01", **{"reading-0-0": 8, "state-2": worn}
    )
    assert [findings(each) for each in (study, *others)] == [
        [("P-1", "inspection", 2)],
        [],
        [("P-1", "inspection", 1)],
    ]
    assert "Replace Shaft end: found “Bad”" in pump.listing()


def test_records_of_a_renamed_part_wait_until_they_are_matched(pump, analyst, others):
    pump.take(FILE)
    layout = layout_of(pump.register.asset)
    layout["modes"][2]["part"] = "Gland"
    change_asset(pump.register.asset, analyst, layout, None)
    assert len(findings(others[1])) == 1
    pump.post("match", **{f"part-{others[1].pk}-{b'Seal'.hex()}": "Gland"})
    assert len(findings(others[1])) == 2


def test_a_unit_that_the_study_and_its_asset_both_list_counts_once(pump, pages, study):
    pump.take(FILE)
    pages.take("Tag,Date,State\np-1,2021-01-01,Worn\nQ,2021-01-01,Good\n")
    assert len(findings(study)) == 4 and evidence_of(study).left_out == {TWICE: 1}
