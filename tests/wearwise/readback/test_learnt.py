from wearwise.examples import example_document
from wearwise.readback.sentences import review_items


def test_what_records_changed_is_read_back_with_both_sides():
    document = example_document("circuit-breaker")
    times = [document["ageing"]["sets"][document["ageing"]["rules"][0]["then"]]]
    before = {"time": 800, "spread": 0.35, "failure_rate": 1 / 16_000}
    learnt = {key: {"value": value, "low": value, "high": value} for key, value in before.items()}
    learnt |= {"source": "40 records", "adopted_times": times, "time_factor": 1.1}
    document["states"][0] |= {"learnt": learnt, "spread": 0.2, "failure_rate": 1 / 160_000}
    items = {item.title: item for item in review_items(document)}
    time, spread, rate = items["What records changed in “As new”"].details
    assert time.startswith("Before, it lasted 5 working months on average.")
    assert "35 %" in spread and "20 %" in spread
    assert "once in 10 working years" in rate and "once in 100 working years" in rate
    assert "at the outside" not in items["As new"].sentence
    assert "at the outside" in items["Worn · Good"].sentence
