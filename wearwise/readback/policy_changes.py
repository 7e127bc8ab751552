"""Each difference between two policies of one study, so that none is adopted unseen."""

from collections.abc import Iterator

from wearwise.formatting import count
from wearwise.readback.items import Item
from wearwise.readback.options import describe_age, describe_pace
from wearwise.study.forms import Draft
from wearwise.study.schema import Study
from wearwise.study.terms import name_of

ADOPTED = "maintenance.adopted"
"""Among a study's words: the changes of the policy that was last adopted, one a line."""

_ACTIONS = {"none": "no action", "repair": "a repair", "replace": "a replacement"}
_SETTINGS = ("The wait while new", "The most repairs", "The age limit")


def policy_changes(old: Study, new: Study) -> list[str]:
    """A sentence for each change of an action, a wait, the repairs allowed or the age limit."""
    pairs = []
    for before, after in zip(old.states, new.states, strict=True):
        name = name_of(after.name)
        pairs.append((f"Found {name}", _ACTIONS[before.action], _ACTIONS[after.action]))
        if after.action != "replace":
            waits = (describe_pace(each.interval_factor) for each in (before, after))
            pairs.append((f"The wait after finding {name}", next(waits), next(waits)))
    pairs += zip(_SETTINGS, _settings(old), _settings(new), strict=True)
    return [f"{what}: {now}, instead of {was}." for what, was, now in pairs if was != now]


def _settings(study: Study) -> tuple[str, str, str]:
    most, age = study.replace_after_repairs, study.replace_at_age
    return (
        describe_pace(study.first_interval_factor or study.states[0].interval_factor),
        "no limit" if most is None else count(most, "repair"),
        describe_age(age, study.clock) if age else "none",
    )


def adoption_items(draft: Draft) -> Iterator[Item]:
    """What was dropped has no item of its own any more, so this one tells the expert of it."""
    if changes := draft["words"].get(ADOPTED):
        yield Item(
            "adopted",
            (),
            "maintenance",
            "A change of policy",
            "A run suggested these changes, and the analyst adopted them. Can they be done, and "
            "are they allowed?",
            ("states", 0, "action"),
            changes,
            tuple(changes.splitlines()),
        )
