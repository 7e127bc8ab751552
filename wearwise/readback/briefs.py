"""What a state's rules come to, in a few lines that stand for them all."""

from collections import defaultdict

from wearwise.formatting import count, listing
from wearwise.readback.sentences import describe_outcome
from wearwise.readback.wording import describe_top
from wearwise.study.effects import normal_level, normal_time
from wearwise.study.forms import Draft
from wearwise.study.regions import centroid_of, is_linear
from wearwise.study.terms import clock_of, name_of

_MOST_LISTED = 3


def rules_in_brief(draft: Draft, base: str, state: str) -> list[str]:
    """`base` is "ageing" or "repair"."""
    rules = [rule for rule in draft[base]["rules"] if rule["state"] == state]
    return (_times if base == "ageing" else _outcomes)(draft, state, rules)


def _times(draft: Draft, state: str, rules: list[Draft]) -> list[str]:
    clock, sets = clock_of(draft), draft["ageing"]["sets"]
    lines = []
    if (usual := normal_time(draft, state)) is not None:
        named = {name for rule in rules for name in rule["if"]}
        normal = {f["name"]: normal_level(f) for f in draft["factors"] if f["name"] in named}
        lines.append(f"In normal conditions: {describe_top(usual, clock, 2)}{_when(normal)}.")
    for label, rule in zip(("Shortest", "Longest"), _extremes(rules, sets), strict=False):
        lines.append(f"{label}: {describe_top(sets[rule['then']], clock, 2)}{_when(rule['if'])}.")
    if derived := sum(bool(rule["derived"]) for rule in rules):
        verb = "follows" if derived == 1 else "follow"
        lines.append(f"{derived} of its {count(len(rules), 'rule')} {verb} from the effects.")
    return lines


def _outcomes(draft: Draft, state: str, rules: list[Draft]) -> list[str]:
    names, by_outcome = [each["name"] for each in draft["states"]], defaultdict(list)
    for rule in rules:
        by_outcome[describe_outcome(state, rule["outcome"], names)].append(rule)
    lines = []
    for outcome, own in by_outcome.items():
        is_short = len(own) <= _MOST_LISTED
        shown = own if is_short else _extremes(own, draft["repair"]["sets"]) or own[:1]
        told = [f"{name_of(rule['then'])}{_when(rule['if'])}" for rule in shown]
        chances = "; ".join(told) if is_short else f"from {', to '.join(told)}"
        lines.append(f"To {outcome}: {chances}.")
    return lines


def _extremes(rules: list[Draft], sets: Draft) -> list[Draft]:
    """The rules with the lowest and the highest conclusion."""
    known = [r for r in rules if not (sets.get(r["then"]) is None or is_linear(sets[r["then"]]))]
    known.sort(key=lambda rule: centroid_of(sets[rule["then"]]))
    return known[:1] + known[-1:]


def _when(conditions: dict[str, str | None]) -> str:
    told = listing(f"{name} is {level}" for name, level in conditions.items())
    return f", if {told}" if told else ""
