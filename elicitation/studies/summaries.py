"""What each interview has settled, in a line."""

from elicitation.studies.drafts import Draft, read
from elicitation.studies.progress import NO_FACTOR
from wearwise.formatting import count, listing
from wearwise.study.wording import describe_calendar, length


def summaries_of(draft: Draft) -> list[str]:
    """In the interviews' order. One that has settled nothing says what it is for."""
    states = [state.name for state in draft.states]
    factors = listing([factor.name for factor in draft.factors], "and") if draft.factors else ""
    actions = [
        f"{read(state, 'action')} when “{state.name}”"
        for state in draft.states
        if read(state, "action") in ("repair", "replace")
    ]
    rules, mission = len(draft.ageing_rules), read(draft.study, "mission")
    return [
        describe_calendar(draft.clock),
        " → ".join(states) or "The stages from new to worn out.",
        factors or read(draft.study, "words", NO_FACTOR) or "What makes it wear faster.",
        f"{count(rules, 'rule')} on how long each state lasts."
        if rules
        else "How long each state lasts.",
        f"At an inspection: {'; '.join(actions)}." if actions else "What is done in each state.",
        f"A mission of {length(mission, draft.clock)}."
        if mission
        else "Failures, durations and costs.",
    ]
