"""What each interview has settled, in a line."""

from elicitation.studies.progress import NO_FACTOR
from elicitation.studies.rows import StudyRows, read
from wearwise.formatting import count, listing
from wearwise.readback.wording import describe_calendar, length


def summaries_of(rows: StudyRows) -> list[str]:
    """In the interviews' order. One that has settled nothing says what it is for."""
    states = [state.name for state in rows.states]
    factors = listing([factor.name for factor in rows.factors], "and") if rows.factors else ""
    actions = [
        f"{read(state, 'action')} when “{state.name}”"
        for state in rows.states
        if read(state, "action") in ("repair", "replace")
    ]
    rules, mission = len(rows.ageing_rules), read(rows.study, "mission")
    return [
        describe_calendar(rows.clock),
        " → ".join(states) or "The stages from new to worn out.",
        factors or read(rows.study, "words", NO_FACTOR) or "What makes it wear faster.",
        f"{count(rules, 'rule' if rows.factors else 'answer')} on how long each state lasts."
        if rules
        else "How long each state lasts.",
        f"At an inspection: {'; '.join(actions)}." if actions else "What is done in each state.",
        f"A mission of {length(mission, rows.clock)}."
        if mission
        else "Failures, durations and costs.",
    ]
