"""What validation says of one state's rules."""

from elicitation.interviews.sheet import Sheet
from elicitation.studies.models import Base, StateRow
from elicitation.studies.places import anchor_of
from wearwise.study import Finding


def anchor_for(base: Base, state: StateRow) -> str:
    """Where the link of a finding about the state's rules leads."""
    return anchor_of((str(base), "rules", "state", state.name))


def findings_about(sheet: Sheet, base: Base, state: StateRow) -> list[Finding]:
    """Chiefly the conditions that no rule covers."""
    return [f for f in sheet.findings_at((str(base), "rules")) if f.state == state.name]
