"""Interview 4: what is done in each state, how repairs turn out, and when inspections fall."""

from itertools import pairwise
from typing import Any

from elicitation.interviews.kinds import choice, whole
from elicitation.interviews.rules.operators import operator_fields
from elicitation.interviews.rules.paging import address, states_shown
from elicitation.interviews.rules.repair_factors import repair_factors
from elicitation.interviews.rules.repair_outcomes import likelihood_words, repair_card
from elicitation.interviews.rules.timelines import timelines
from elicitation.interviews.sheet import Sheet
from elicitation.studies.models import Base, StateRow
from elicitation.studies.rows import StudyRows, read
from wearwise.study import limits

ACTIONS = choice({"none": "Nothing", "repair": "Repair", "replace": "Replace"}, notes={})
SCHEDULES = choice(
    {"restart": "Count from the last outage", "calendar": "Keep to fixed dates"},
    notes={
        "restart": "The next inspection is due one interval after any outage ends.",
        "calendar": "Inspections keep their dates, whatever happens in between.",
    },
)


def build(sheet: Sheet) -> dict[str, Any]:
    study, rows = sheet.study, sheet.rows
    repaired = repaired_states(rows)
    shown = states_shown(sheet, Base.REPAIR, repaired)
    return {
        "actions": [
            {
                "state": state,
                "field": sheet.field(state, "action", "Action", ACTIONS, default="none"),
            }
            for state in rows.states
        ],
        "has_repairs": bool(repaired or rows.repair_factors),
        "factors": repair_factors(sheet),
        "tabs": [
            {
                "name": state.name,
                "url": address(sheet, "grids", {"state": state.pk}),
                "is_current": state in shown,
            }
            for state in (repaired if len(shown) < len(repaired) else [])
        ],
        "repairs": [repair_card(sheet, state) for state in shown],
        "likelihoods": likelihood_words(sheet),
        "operators": operator_fields(sheet, Base.REPAIR),
        "replace_after": sheet.field(
            study,
            "replace_after_repairs",
            "Replace instead, once it has had",
            whole("repairs", maximum=limits.REPAIR_COUNT),
            placeholder="No limit",
            hint="After this many, the next repair that is due becomes a preventive replacement.",
        ),
        "schedule": sheet.field(study, "schedule", "Schedule", SCHEDULES, default="restart"),
        "timelines": timelines,
    }


def repaired_states(rows: StudyRows) -> list[StateRow]:
    """Also those that keep rules from before, or that an inspection may take for a repaired one."""
    ids = {state.pk for state in rows.states if read(state, "action") == "repair"}
    if read(rows.study, "miss_probability"):
        ids |= {after.pk for before, after in pairwise(rows.states) if before.pk in ids}
    ids |= {rule.state_id for rule in rows.repair_rules}
    return [state for state in rows.states if state.pk in ids]
