"""What a deletion takes with it, in plain words."""

from elicitation.studies.models import FactorRow, IndicatorRow, NamedRow, StateRow
from elicitation.studies.rows import StudyRows, read
from wearwise.formatting import count, listing
from wearwise.study.forms import StudyDocument

RULES_LISTED = 6
ANSWERS = {
    "symptoms": "its symptoms",
    "action": "the action taken in it",
    "failure_rate": "its failure rate",
    "limits": "the readings that mean it",
    "interval_factor": "the wait after it is found",
    "repair_duration": "the time to repair it",
    "repair_cost": "the cost to repair it",
    "process": "how it varies",
    "words": "the expert’s words on it",
}


def dependants_of(rows: StudyRows, row: NamedRow) -> list[str]:
    lost = []
    if isinstance(row, FactorRow) and rows.levels(row):
        lost.append(f"its levels ({', '.join(level.name for level in rows.levels(row))})")
    if isinstance(row, FactorRow | StateRow):
        lost += [words for key, words in ANSWERS.items() if read(row, key) is not None]
    if isinstance(row, IndicatorRow) and any(read(s, "limits", row.name) for s in rows.states):
        lost.append("the readings of it that mean each state")
    lines = [f"You will lose {listing(lost, 'and')}."] if lost else []
    rules = rows.rules_using(row)
    if not rules:
        return [*lines, "No rule depends on it."]
    lines.append(f"{count(len(rules), 'rule')} will be deleted too:")
    lines += map(_rule_in_brief, rows.describe_rules(rules[:RULES_LISTED]))
    if rules[RULES_LISTED:]:
        lines.append(f"… and {len(rules) - RULES_LISTED:,} more.")
    if isinstance(row, FactorRow):
        lines.append("To keep them, first choose “Does not depend on this” in each of their grids.")
    return lines


def _rule_in_brief(rule: StudyDocument) -> str:
    conditions = [f"{factor} is {level}" for factor, level in rule["if"].items()]
    when = f"In “{rule['state']}”" + (f", if {listing(conditions, 'and')}" if conditions else "")
    if "outcome" not in rule:
        return f"{when}: the time to the next state is “{rule['then']}”."
    outcome = "changes nothing" if rule["outcome"] is None else f"leads to “{rule['outcome']}”"
    return f"{when}: the likelihood that a repair {outcome} is “{rule['then']}”."
