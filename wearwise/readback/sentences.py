"""The model read back in plain words, as items to which an expert can agree one by one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from wearwise.formatting import count, listing, percent
from wearwise.readback.ageing_sentences import effect_items, spread_items
from wearwise.readback.items import Item
from wearwise.readback.learnt import has_learnt_times, learnt_items
from wearwise.readback.options import option_items
from wearwise.readback.parameter_sentences import outage_items, parameter_items
from wearwise.readback.policy_changes import adoption_items
from wearwise.readback.readings import limit_items
from wearwise.readback.wording import (
    describe_calendar,
    describe_level,
    describe_levels,
    describe_time,
    describe_top,
    describe_variation,
    length,
    likelihood_words,
)
from wearwise.study.checks.validation import check_study
from wearwise.study.digests import digest_of, pick
from wearwise.study.effects import DERIVED
from wearwise.study.findings import INTERVIEW_KEYS, Location, label_of
from wearwise.study.forms import Draft
from wearwise.study.regions import reach_of
from wearwise.study.schema import Ageing, Operators
from wearwise.study.structure import UNANSWERED, draft_of
from wearwise.study.terms import UNKNOWN, amount, clock_of, name_of, value_in_words

CONSEQUENCES = "consequences"
"""The key of the last item, which stands for all that follows from the others."""

_DESCRIPTIVE = ("component", "state", "limits", "adopted")
_ACTIONS = {"none": "nothing is done", "repair": "it is repaired", "replace": "it is replaced"}
_SCHEDULES = {
    "restart": "The next inspection is due one interval after the last stop of any kind.",
    "calendar": "Inspections keep to fixed dates, whatever happens between them.",
}


def review_items(document: object) -> list[Item]:
    """The statements that the expert reviews, in the order of the interviews.

    A missing answer reads "(not given yet)".
    """
    items = items_of(draft_of(document))
    rests_on = [[item.names, item.content] for item in items if item.kind not in _DESCRIPTIVE]
    whole = Item(
        CONSEQUENCES,
        (),
        "parameters",
        "What follows from the model",
        "Taken together, the answers lead to these results. They should fit experience.",
        (),
        digest_of(rests_on),
        pending=any(finding.severity == "error" for finding in check_study(document)),
    )
    return [*items, whole]


def items_of(draft: Draft) -> list[Item]:
    """The review items of a draft, without the last one on what follows from them."""
    parts = (
        *(_states, limit_items, _factors, effect_items, spread_items, learnt_items, _ageing),
        *(adoption_items, _maintenance, _repair, parameter_items, outage_items, option_items),
    )
    items, seen = [], Counter[object]()
    for item in (item for part in parts for item in part(draft)):
        repeats = seen[item.kind, item.names]
        seen[item.kind, item.names] += 1
        items.append(replace(item, names=(*item.names, repeats)) if repeats else item)
    return sorted(items, key=lambda item: INTERVIEW_KEYS.index(item.interview))


def _states(draft: Draft) -> Iterator[Item]:
    subject = f"The component is {name_of(draft['component'])}. " if draft["component"] else ""
    unasked = f"How it runs is {UNKNOWN}." if draft["calendar_unanswered"] else ""
    sentence = subject + (unasked or describe_calendar(clock_of(draft)))
    content = pick(draft, "component", "clock", "calendar_unanswered")
    yield Item("component", (), "states", "Component and calendar", sentence, ("clock",), content)
    names = [state["name"] for state in draft["states"]]
    sentence = f"The component’s states are {UNKNOWN}."
    if len(names) == 1:
        sentence = f"The component has the one state {name_of(names[0])}, and does not wear."
    elif names:
        chain = ", then ".join(map(name_of, names))
        sentence = (
            f"As it wears, the component is first {chain}. It can fail in any of these states."
        )
    details = tuple(
        f"An inspection measures {name_of(each['name'])}"
        + (f" in {each['unit']}" if each["unit"] else "")
        + (f": {each['method']}" if each["method"] else ".")
        for each in draft["indicators"]
    )
    content = [names, draft["indicators"]]
    yield Item("chain", (), "states", "Degradation states", sentence, ("states",), content, details)
    for index, (name, state) in enumerate(zip(names, draft["states"], strict=True)):
        if signs := state["symptoms"]:
            sentence = f"The state {name_of(name)} is known by these signs: {signs}"
            title = f"Signs of {name_of(name)}"
            yield Item(
                "state", (name,), "states", title, sentence, ("states", index, "symptoms"), signs
            )


def _variable(factor: Draft, kind: str, interview: str, at: Location, remark: str) -> Item:
    low, high = factor["range"] or (None, None)
    unit, name = factor["unit"], factor["name"]
    span = f"from {amount(low, '')} to {amount(high, unit)}" if factor["range"] else UNKNOWN
    nature = "has categories" if factor["categorical"] else f"ranges {span}"
    content = [*pick(factor, "unit", "range", "sets"), factor.get("nominal"), factor.get("source")]
    return Item(
        kind,
        (name,),
        interview,
        name or "A factor without a name",
        f"{name_of(name)} {nature}. {remark}",
        at,
        [*content, *pick(factor, "categorical")],
        tuple(describe_levels(factor)) or (f"Its levels are {UNKNOWN}.",),
        factor["words"] or "",
    )


def _factors(draft: Draft) -> Iterator[Item]:
    if not draft["factors"]:
        sentence = "No factor matters: the component wears at the same pace in all conditions."
        yield Item("no-factor", (), "factors", "Influencing factors", sentence, ("factors",), None)
    for index, factor in enumerate(draft["factors"]):
        remark = f"Its nominal value is {value_in_words(factor, factor['nominal'])}."
        yield _variable(factor, "factor", "factors", ("factors", index), remark)


def _method(operators: Draft) -> list[str]:
    usual, lines = Operators().model_dump(), []
    if operators["defuzzifier"] == "geometric_average":
        usual["defuzzifier"] = "geometric_average"
        lines = ["Between the levels, neighbouring answers are blended by their geometric average."]
    unusual = [
        f"{label_of(key)} {label_of(str(value))}" if value is not None else f"{key} {UNKNOWN}"
        for key, value in operators.items()
        if value != usual[key]
    ]
    return [*lines, f"The rules are combined with {listing(unusual)}."] if unusual else lines


def _ageing(draft: Draft) -> Iterator[Item]:
    ageing, clock = draft["ageing"], clock_of(draft)
    if ageing["range"] == list(Ageing().range):  # as in a snapshot of a study that gave none
        ageing = ageing | {"range": None}
    names = [state["name"] for state in draft["states"]]
    learnt = {state["name"] for state in draft["states"] if has_learnt_times(draft, state)}
    settled = {rule["then"] for rule in ageing["rules"] if rule["state"] in learnt}
    settled -= {rule["then"] for rule in ageing["rules"] if rule["state"] not in learnt}
    times = {
        name: (describe_top if name in settled else describe_time)(shape, clock)
        for name, shape in ageing["sets"].items()
    }
    content = pick(ageing, "range", "sets", "operators", "scatter")
    if times or len(names) != 1:
        said = {name: time for name, time in times.items() if not name.startswith(DERIVED)}
        details = [f"{name_of(name)} is {time}." for name, time in said.items()]
        details = details or [f"The times are {UNKNOWN}."]
        # A range that merely follows the longest word says nothing more.
        if ageing["range"] and ageing["range"] != [0, reach_of(ageing["sets"].values())]:
            low, high = ageing["range"]
            details.append(f"Times from {amount(low, '')} to {length(high, clock)} are considered.")
        if ageing["scatter"]:
            details.append("Each component draws its own times from these, so that they differ.")
        details += _method(ageing["operators"]) if draft["factors"] else []
        sentence = "These words say how long a state lasts."
        at = ("ageing", "sets")
        yield Item(
            "times",
            (),
            "ageing",
            "Transition times",
            sentence,
            at,
            content,
            tuple(details),
            context=draft["clock"],
        )
    following = dict(pairwise(names))
    meanings = _meanings(draft["factors"])
    setting = digest_of([draft["clock"], ageing["range"], ageing["operators"]])
    for index, rule in enumerate(ageing["rules"]):
        state, then = rule["state"], rule["then"]
        word = "" if (then or "").startswith(DERIVED) else f"a time that is {name_of(then)}: "
        yield _rule(
            rule,
            ("ageing", "rules", index),
            f"the component goes from {name_of(state)} to {name_of(following.get(state))} "
            f"in {word}{times.get(then, UNKNOWN)}.",
            [setting, following.get(state), ageing["sets"].get(then), *_meant(rule, meanings)],
        )


def _meanings(factors: Sequence[Draft]) -> dict[tuple[str, str], str]:
    return {
        (factor["name"], level): digest_of([factor["unit"], factor["range"], shape])[:16]
        for factor in factors
        for level, shape in factor["sets"].items()
    }


def _meant(rule: Draft, meanings: dict[tuple[str, str], str]) -> list[str | None]:
    return [meanings.get(condition) for condition in sorted(rule["if"].items())]


def _rule(rule: Draft, at: Location, conclusion: str, context: Any) -> Item:
    conditions = listing(f"{name} is {name_of(level)}" for name, level in rule["if"].items())
    opening = f"If {conditions}," if conditions else "Whatever the conditions,"
    names: tuple[Any, ...] = (rule["state"], tuple(sorted(rule["if"].items())))
    title = " · ".join(name or UNKNOWN for name in (rule["state"], *rule["if"].values()))
    if at[0] == "repair":
        names, title = (*names, rule["outcome"]), f"Repair of {title} → {_result(rule['outcome'])}"
    interview = "maintenance" if at[0] == "repair" else "ageing"
    sentence, words = f"{opening} {conclusion}", rule["words"] or ""
    content = pick(rule, "then", "derived") if "derived" in rule else rule["then"]
    details = ("This is derived from the effect of each factor by itself.",) * bool(rule["derived"])
    item = Item(
        f"{at[0]}-rule", names, interview, title, sentence, at, content, details, words, context
    )
    return replace(item, is_derived=True) if rule["derived"] else item


def _result(outcome: Any) -> str:
    return "unchanged" if outcome is None else outcome if isinstance(outcome, str) else UNKNOWN


def _maintenance(draft: Draft) -> Iterator[Item]:
    actions = [pick(state, "name", "action") for state in draft["states"]]
    details = [
        f"Found {name_of(name)}, {_ACTIONS.get(action, UNKNOWN)}." for name, action in actions
    ]
    details = details or [f"The states are {UNKNOWN}."]
    most, missed = draft["replace_after_repairs"], draft["miss_probability"]
    if most is not None:
        details.append(f"After {count(most, 'repair')}, it is replaced instead of repaired.")
    if missed:
        details.append(f"{percent(missed, 6)} of inspections report the state before the true one.")
    sentence = "An inspection decides what is done. A failure always brings a replacement."
    at: Location = ("states", 0, "action")
    content = [actions, most, missed]
    yield Item("actions", (), "maintenance", "Actions", sentence, at, content, tuple(details))
    sentence = _SCHEDULES.get(draft["schedule"], f"The schedule is {UNKNOWN}.")
    yield Item(
        "schedule", (), "maintenance", "Schedule", sentence, ("schedule",), draft["schedule"]
    )


def describe_outcome(state: str | None, outcome: Any, names: Sequence[str | None]) -> str:
    """What a repair does, to follow "to" or "will"."""
    if outcome is None:
        return "change nothing"
    if outcome is UNANSWERED:
        return f"lead to {UNKNOWN}"
    if outcome in names and state in names and names.index(outcome) > names.index(state):
        return f"make it worse, leaving it {name_of(outcome)}"
    return f"bring it back to the beginning of {name_of(outcome)}"


def _repair(draft: Draft) -> Iterator[Item]:
    repair, clock = draft["repair"], clock_of(draft)
    for index, factor in enumerate(repair["factors"]):
        remark = f"It {describe_variation(factor, clock)}."
        yield _variable(
            factor, "repair-factor", "maintenance", ("repair", "factors", index), remark
        )
    if repair["rules"]:
        details = [
            f"{name_of(name)} applies {describe_level(shape, figures=3)}."
            for name, shape in likelihood_words(repair).items()
        ]
        yield Item(
            "likelihoods",
            (),
            "maintenance",
            "Likelihoods",
            "These words say how likely an outcome of a repair is, from 0 (never) to 1 (always)."
            if details
            else "The outcomes of a repair are given as odds, each with a small margin of doubt.",
            ("repair", "sets"),
            pick(repair, "sets", "operators"),
            (*details, *_method(repair["operators"])),
        )
    names = [state["name"] for state in draft["states"]]
    meanings = _meanings(repair["factors"])
    for index, rule in enumerate(repair["rules"]):
        outcome = describe_outcome(rule["state"], rule["outcome"], names)
        yield _rule(
            rule,
            ("repair", "rules", index),
            f"the likelihood is {name_of(rule['then'])} that repairing a component found "
            f"{name_of(rule['state'])} will {outcome}.",
            [repair["operators"], repair["sets"].get(rule["then"]), *_meant(rule, meanings)],
        )
