"""The asset file, and what is said about a wrong one."""

import json

import pytest

from tests.wearwise.assets.builders import asset, pump_set, wearing
from wearwise.assets import InvalidAsset, check_asset, load_asset, parse_asset
from wearwise.assets.files import asset_fingerprint
from wearwise.examples import example_asset, example_document, example_names
from wearwise.study import format_document


def changed(path, value):
    document = holder = pump_set()
    *steps, key = path
    for step in steps:
        holder = holder[step]
    holder[key] = value
    return document


SEAL = ("modes", 1, "study")


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        (["wrok"], "in_turn", "no field “wrok” here. Did you mean “work”"),
        (["work"], "together", "Work: There is no such choice"),
        (["format"], "wearwise-asset/2", "but this is “wearwise-asset/2”"),
        (["mission"], None, "Mission: The mission is missing"),
        (["stop", "cost"], -1, "Stop › cost: This must be 0 or more"),
        (["stop", "cost_high"], 50, "outside its own bounds"),
        (["modes"], [], "at least one mode"),
        (["modes"], {}, "A list belongs here"),
        (["modes", 1], "seal.json", "Mode 2: A group of named fields"),
        (["modes", 1, "every"], 2, r"Mode 2 “Seal wear \(invented\)” › every: There is no field"),
        (["modes", 1, "part"], " ", "Name the part"),
        (SEAL, None, "Mode 2 › study: The study is missing"),
        (SEAL, "seal.json", "“seal.json” cannot be read"),
        ([*SEAL, "states", 1, "failure_rate"], "x", "Mode 2 .* › state “Weeping” › failure rate"),
        ([*SEAL, "currency"], "USD", "share a currency, but it is “USD” here and “EUR”"),
        ([*SEAL, "clock", "hours_per_day"], 8, "share a calendar, .* hours in a day is 8 here"),
        ([*SEAL, "discount_rate"], 0.05, "Discount rate: The studies discount at 0 % and 5 %"),
        ([*SEAL, "factors", 0, "process", "mean_time_between_changes"], 9, "in its variation"),
        ([*SEAL, "factors", 0, "unit"], "g/l", "“Solids” is also a factor of “Impeller"),
        (["windows"], [{"every": 720, "duration": 0.5}], "Shutdown window 1 › duration: A stop"),
        (["windows"], [{"evry": 720}], "Did you mean “every”"),
    ],
)
def test_a_fault_is_named_with_its_place(path, value, said):
    with pytest.raises(InvalidAsset, match=said):
        parse_asset(changed(path, value))


@pytest.mark.parametrize("document", [[], "text", example_document("contactor")])
def test_something_else_gets_one_plain_error(document):
    (finding,) = check_asset(document)
    assert (finding.severity, finding.place) == ("error", "Asset")


def test_likely_slips_are_warned_of():
    document = changed(["modes", 3, "part"], "bearing ")
    document["modes"][0]["study"] |= {"downtime_cost": 5, "retired_at_end": True}
    del document["objective"], document["downtime_cost"]
    said = " ".join(each.message for each in check_asset(document))
    for words in ("count as two parts", "no price on downtime", "no objective", "retired"):
        assert words in said
    assert parse_asset(document).long_run


def test_the_experts_words_do_not_make_two_definitions_of_a_factor():
    assert parse_asset(changed([*SEAL, "factors", 0, "words"], "Sand, mostly"))


def test_a_study_may_be_a_path_from_the_assets_folder(tmp_path, monkeypatch):
    (tmp_path / "plant" / "studies").mkdir(parents=True)
    seal = format_document(pump_set()["modes"][1]["study"], "yaml")
    (tmp_path / "plant/studies/seal.yaml").write_text(seal)
    (tmp_path / "plant/pump.json").write_text(json.dumps(changed(SEAL, "studies/seal.yaml")))
    monkeypatch.chdir(tmp_path)
    assert load_asset("plant/pump.json") == parse_asset(pump_set())
    (tmp_path / "plant/studies/seal.yaml").unlink()
    with pytest.raises(InvalidAsset, match=r"Mode 2 › study: The file “studies/seal\.yaml”"):
        load_asset("plant/pump.json")


def test_the_fingerprint_follows_figures_and_not_words():
    def of(path, value):
        return asset_fingerprint(parse_asset(changed(path, value)))

    same = {of(["name"], "A"), of([*SEAL, "name"], "B"), of(["modes", 1, "part"], "Gland")}
    others = {of(["work"], "at_once"), of(["modes", 1, "part"], "Bearing"), of(["stop", "cost"], 1)}
    assert (len(same), len(same | others)) == (1, 4)


def test_modes_with_one_study_get_distinct_names():
    bearing = wearing("Fatigue", 9000, 900)
    modes = [("Left", bearing), ("Right", bearing), ("Right", bearing)]
    labels = ["Left: Fatigue", "Right: Fatigue (mode 2)", "Right: Fatigue (mode 3)"]
    assert parse_asset(asset(modes)).labels == labels


def test_the_example_is_sound_and_is_not_among_the_studies():
    assert check_asset(example_asset()) == []
    assert "invented" in example_asset()["name"]
    assert all("states" in example_document(name) for name in example_names())
