"""How records become spells, and what is assumed of a state that improves."""

import random

import pytest

from tests.wearwise.learning.fleets import Truth, records_of, study_of
from wearwise.inspections import UnitRecord
from wearwise.learning.likelihood import histories_of
from wearwise.learning.spells import Cutter
from wearwise.learning.wear import Setting

SETTING = Setting(study_of(Truth(times=(9, 9, 9), spreads=(1, 1, 1), rates=(0, 0, 0, 0))))


def cut(records, improvements="judge"):
    histories, counts = histories_of(Cutter(SETTING, improvements), records, None)
    spells = [spell for history in histories for spell in history.spells]
    return ["".join(str(p[3]) for p in spell.points if p[3] >= 0) for spell in spells], counts


@pytest.mark.parametrize(
    ("found", "improvements", "spells", "misreadings", "repairs"),
    [
        ("011222", "judge", ["011222"], 0, 0),
        ("0110112", "judge", ["011112"], 1, 0),
        ("0010001", "judge", ["000001"], 1, 0),
        ("0122001", "judge", ["0122", "001"], 0, 1),
        ("0130123", "judge", ["013", "0123"], 0, 1),
        ("01221", "judge", ["0122"], 1, 0),
        ("0122001", "misreading", ["0122"], 3, 0),
        ("0110112", "repair", ["011", "0112"], 0, 1),
    ],
)
def test_an_improvement_is_a_misreading_or_a_repair(
    found, improvements, spells, misreadings, repairs
):
    records = [UnitRecord("A", time, state=int(state)) for time, state in enumerate(found, 1)]
    own, counts = cut(records, improvements)
    assert (own, counts.misreadings, counts.unrecorded_repairs) == (spells, misreadings, repairs)


def test_a_check_of_the_new_component_follows_the_replacement_of_the_same_instant():
    events = [(1, "inspection", 2), (2, "inspection", 0), (2, "replacement"), (3, "inspection", 1)]
    spells, counts = cut([UnitRecord("A", *event) for event in events])
    assert (spells, counts.misreadings + counts.unrecorded_repairs) == (["2", "1"], 0)


def test_a_failure_of_a_component_never_seen_is_named_and_begins_a_life():
    spells, counts = cut([UnitRecord("A", 5, "failure"), UnitRecord("A", 9, state=1)])
    assert (spells, counts.failures, counts.unplaced_failures) == (["1"], 1, 1)


def test_the_order_of_the_records_does_not_matter():
    records = records_of(Truth(repair_helps=0.5), 5, seed=1)
    shuffled = random.Random(1).sample(records, len(records))
    assert histories_of(Cutter(SETTING), shuffled, None) == histories_of(
        Cutter(SETTING), records, None
    )
