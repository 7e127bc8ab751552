"""What validation says of one state's rules."""

from elicitation.interviews.sheet import Sheet
from elicitation.studies.models import Base, StateRow
from wearwise.study import Finding


def findings_about(sheet: Sheet, base: Base, state: StateRow) -> list[Finding]:
    """Chiefly the conditions that no rule covers."""
    return [f for f in sheet.findings_at((str(base), "rules")) if f.state == state.name]
