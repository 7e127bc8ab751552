import copy
import json
from pathlib import Path

from wearwise.readback.comparison import compare_documents
from wearwise.readback.consequences import consequences
from wearwise.readback.sentences import review_items
from wearwise.study import load_document, parse_study, to_document

SHARES = ("miss_probability", "max_unavailability", "discount_rate", "stay_correlation")


def digests(document):
    return {item.key: item.digest for item in review_items(document)}


def changed_titles(before, after):
    was = digests(before)
    return [item.title for item in review_items(after) if was.get(item.key) != item.digest]


def test_a_rule_reads_as_a_sentence_beside_the_expert_s_words(breaker):
    breaker["ageing"]["rules"][2]["words"] = "one to two years"
    item = next(item for item in review_items(breaker) if item.location == ("ageing", "rules", 2))
    assert (item.interview, item.words) == ("ageing", "one to two years")
    assert item.sentence == (
        "If Interrupted current is “Medium”, the component goes from “Worn” to “Heavily worn” in "
        "a time that is “Medium”: 1 to 2 working years (at the outside, 0.5 to 3 working years)."
    )


def test_a_draft_s_open_points_are_not_answered(breaker):
    assert all(item.answered for item in review_items(breaker))
    del breaker["states"][1]["failure_rate"]
    unanswered = [item.title for item in review_items(breaker) if not item.answered]
    assert unanswered == ["Failures while “Worn”", "What follows from the model"]


def test_digests_ignore_how_the_file_is_written_and_what_the_study_is_called(pump):
    study = parse_study(pump | {"name": "A copy"})
    assert digests(study.model_dump()) == digests(to_document(study)) == digests(pump)


def test_a_snapshot_has_the_digests_of_a_draft_that_left_the_optional_parts_out(breaker, put):
    put(breaker, "ageing.sets", dict.fromkeys(breaker["ageing"]["sets"], 400))
    put(breaker, "states.1.action", "none")
    for path in ("ageing.range", "repair", "actions.repair", "clock", "schedule"):
        put(breaker, path)
    study = parse_study(breaker)
    assert digests(study.model_dump()) == digests(to_document(study)) == digests(breaker)


def test_digests_stay_as_they_are_stored_in_databases():
    stored = load_document(Path(__file__).parents[2] / "data/studies/circuit-breaker.json")
    assert digests(stored)["consequences"].startswith("63fe386d4903be66")


def test_a_change_reaches_the_items_that_rest_on_it_and_no_others(breaker):
    moved = copy.deepcopy(breaker)
    moved["factors"][0]["sets"]["Heavy"] = [35, 50, 50]
    expected = ["Interrupted current", "Worn · Heavy", "What follows from the model"]
    assert changed_titles(breaker, moved) == expected
    assert [change.title for change in compare_documents(breaker, moved)] == expected[:1]


def test_every_field_of_a_study_belongs_to_an_item(pump, put, paths):
    pump |= {"indicators": [{"name": "Vane", "unit": "mm"}], "current_interval": 4000}
    rate = {"value": 1e-5, "low": 1e-6, "high": 1e-4}
    pump["states"][0]["learnt"] = {"source": "records", "failure_rate": rate, "time": rate}
    pump["states"][0]["learnt"]["spread"] = rate
    pump["states"][0]["limits"] = {"Vane": {"low": 8}}
    document = json.loads(parse_study(pump).model_dump_json())
    original = digests(document)
    for path, value in list(paths(document)):
        is_later_member = any(isinstance(step, int) and step > 0 for step in path)
        if isinstance(value, dict | list) or path == ("format",) or is_later_member:
            continue
        if path == ("pool",):
            continue  # The other experts agree to their own answers.
        if str(path[-1]).endswith("_words") and path[-1] not in ("failure_words", "spread_words"):
            continue  # Words for a length are read back as that length.
        altered = copy.deepcopy(document)
        if isinstance(value, str):
            put(altered, path, value + "x")
        else:
            fresh = True if value is False else 0.1 if path[-1] in SHARES else 2
            put(altered, path, value * 0.75 if value else fresh)
        changes = compare_documents(document, altered)
        assert changes, path
        assert all(change.before != change.after for change in changes), path
        assert digests(altered) != original or path in (("name",), ("description",)), path


def test_a_rename_is_one_change_however_many_rules_it_touches(breaker):
    text = json.dumps(breaker)
    for old, new in (('"Worn"', '"Used"'), ('"Good"', '"Mild"'), ("Interrupted current", "Load")):
        text = text.replace(old, new)
    assert [change.sentence for change in compare_documents(breaker, json.loads(text))] == [
        "The name of a state. Before: “Worn”. Now: “Used”.",
        "The name of a factor. Before: “Interrupted current”. Now: “Load”.",
        "The name of a level of “Load”. Before: “Good”. Now: “Mild”.",
    ]


def test_versions_are_compared_in_plain_words(breaker, put):
    later = copy.deepcopy(breaker)
    put(later, "actions.inspection.cost", 250)
    put(later, "ageing.rules.0")
    put(later, "ageing.sets.Small.1", 800.01)
    assert compare_documents(breaker, breaker) == []
    small, rule, cost = compare_documents(breaker, later)
    assert (small.before, small.after) == ("800 in “Small”.", "800.01 in “Small”.")
    assert (rule.kind, rule.title) == ("removed", "As new")
    assert cost.after == "An inspection takes 8 h and costs 250 EUR."


def test_the_case_study_s_consequences_are_those_worked_out_by_hand(breaker):
    text = " ".join(consequences(parse_study(breaker)))
    # (400 + 2628.6) h at 160 h a month
    assert "30 kA (Medium), a new component is “Heavily worn” after about 19 working months" in text
    assert (
        "Repairs done is 0, 67 % bring it back to the beginning of “Worn” and 33 % change" in text
    )
    assert "never inspected, expect about 6 failures in 15 working years" in text


def test_operations_are_also_read_back_on_the_calendar(breaker):
    breaker["clock"] |= {"kind": "operations", "operations_per_hour": 2}
    text = " ".join(item.sentence for item in review_items(breaker))
    assert "4,800 to 6,400 operations, or 1.5 to 2 working years (at the outside" in text
    assert "once in 48,000 operations, or 15 working years" in text
    assert "24,000 operations (7.5 working years)" in text
