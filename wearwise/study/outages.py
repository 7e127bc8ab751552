"""The four causes of an outage: their names, and which of them a study calls for."""

from wearwise.study.forms import Draft

OUTAGE_NOUNS = {
    "inspection": "an inspection",
    "repair": "a repair",
    "preventive_replacement": "a preventive replacement",
    "corrective_replacement": "a replacement after failure",
}


def outages_in_use(draft: Draft) -> set[str]:
    """The causes that can occur under the study's policy, so that they need a duration and cost."""
    actions = {state["action"] for state in draft["states"]}
    in_use = {"inspection", "corrective_replacement"}
    repaired = [state for state in draft["states"] if state["action"] == "repair"]
    if any(None in (state["repair_duration"], state["repair_cost"]) for state in repaired):
        in_use.add("repair")
    capped = repaired and draft["replace_after_repairs"] is not None
    if "replace" in actions or capped or draft["replace_at_age"] is not None:
        in_use.add("preventive_replacement")
    return in_use
