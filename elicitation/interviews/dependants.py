"""What a deletion takes with it, in plain words."""

from elicitation.studies.drafts import Document, Draft, read
from elicitation.studies.models import FactorRow, NamedRow, StateRow
from wearwise.formatting import count, listing

RULES_LISTED = 6
ANSWERS = {
    "symptoms": "its symptoms",
    "action": "the action taken in it",
    "failure_rate": "its failure rate",
    "process": "how it varies",
    "words": "the expert’s words on it",
}


def dependants_of(draft: Draft, row: NamedRow) -> list[str]:
    lost = []
    if isinstance(row, FactorRow) and draft.levels(row):
        lost.append(f"its levels ({', '.join(level.name for level in draft.levels(row))})")
    if isinstance(row, FactorRow | StateRow):
        lost += [words for key, words in ANSWERS.items() if read(row, key) is not None]
    lines = [f"You will lose {listing(lost, 'and')}."] if lost else []
    rules = draft.rules_using(row)
    if not rules:
        return [*lines, "No rule depends on it."]
    lines.append(f"{count(len(rules), 'rule')} will be deleted too:")
    lines += map(_rule_in_brief, draft.describe_rules(rules[:RULES_LISTED]))
    if rules[RULES_LISTED:]:
        lines.append(f"… and {len(rules) - RULES_LISTED:,} more.")
    if isinstance(row, FactorRow):
        lines.append("To keep them, first choose “Does not depend on this” in each of their grids.")
    return lines


def _rule_in_brief(rule: Document) -> str:
    conditions = [f"{factor} is {level}" for factor, level in rule["if"].items()]
    when = f"In “{rule['state']}”" + (f", if {listing(conditions, 'and')}" if conditions else "")
    if "outcome" not in rule:
        return f"{when}: the time to the next state is “{rule['then']}”."
    outcome = "changes nothing" if rule["outcome"] is None else f"leads to “{rule['outcome']}”"
    return f"{when}: the likelihood that a repair {outcome} is “{rule['then']}”."
