"""The things that each expert answers alone, and one expert's study with another's answer."""

from typing import Any, Literal

from wearwise.records import Record
from wearwise.study.schema import Ageing, Repair, Study

Kind = Literal["time", "spread", "rate", "repair"]

_FIELDS = {"spread": ("spread",), "rate": ("failure_rate", "failure_rate_low", "failure_rate_high")}
TITLES = {
    "time": "How long “{}” lasts",
    "spread": "How like units differ in “{}”",
    "rate": "How often it fails in “{}”",
    "repair": "How a repair in “{}” turns out",
}


class Topic(Record):
    """One question about one state. A time covers every condition, and so the factors' effects."""

    kind: Kind
    state: int
    """Its place among the study's states, from 0."""

    def title(self, study: Study) -> str:
        return TITLES[self.kind].format(study.states[self.state].name)


def topics_of(study: Study) -> list[Topic]:
    places = range(len(study.states))
    asked: dict[Kind, Any] = {
        "time": places[:-1],
        "spread": places[:-1],
        "rate": places,
        "repair": [place for place in places if study.states[place].action == "repair"],
    }
    return [Topic(kind=kind, state=state) for kind, states in asked.items() for state in states]


def answer_to(topic: Topic, study: Study) -> object:
    """What the study says of the topic, whatever the words: equal values mean equal answers."""
    state = study.states[topic.state]
    if topic.kind in _FIELDS:
        return [getattr(state, key) for key in _FIELDS[topic.kind]]
    base = study.ageing if topic.kind == "time" else study.repair
    return sorted(
        repr((sorted(rule.conditions.items()), getattr(rule, "outcome", 0), base.sets[rule.then]))
        for rule in base.rules
        if rule.state == state.name
    )


def with_answer(study: Study, topic: Topic, other: Study) -> Study:
    """The study with the other's answer on this topic. Both have the same states and factors."""
    state, states = other.states[topic.state], list(study.states)
    # What records have taught narrows the doubt about a time.
    keys = ("learnt",) if topic.kind == "time" else _FIELDS.get(topic.kind, ())
    answers = {key: getattr(state, key) for key in keys}
    states[topic.state] = states[topic.state].model_copy(update=answers)
    changed: dict[str, Any] = {"states": tuple(states)}
    if topic.kind == "time":
        ends = (*study.ageing.range, *other.ageing.range)
        changes = _with_rules(study.ageing, other.ageing, state.name)
        changed["ageing"] = study.ageing.model_copy(
            update=changes | {"range": (min(ends), max(ends))}
        )
    elif topic.kind == "repair":
        changes = _with_rules(study.repair, other.repair, state.name)
        changed["repair"] = study.repair.model_copy(update=changes)
    return study.model_copy(update=changed)


def _with_rules(own: Ageing | Repair, other: Ageing | Repair, state: str) -> dict[str, Any]:
    """The sets and rules. Two experts may mean different things by one word, so each is marked."""
    marked = [
        *(("own: ", own, rule) for rule in own.rules if rule.state != state),
        *(("other: ", other, rule) for rule in other.rules if rule.state == state),
    ]
    return {
        "sets": {mark + rule.then: base.sets[rule.then] for mark, base, rule in marked},
        "rules": tuple(rule.model_copy(update={"then": m + rule.then}) for m, _, rule in marked),
    }
