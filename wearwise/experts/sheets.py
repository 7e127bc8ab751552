"""Each expert's answers as a study document of their own, and such documents as a pool."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any

from wearwise.clock import Clock
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.digests import digest_of
from wearwise.study.effects import normal_level
from wearwise.study.findings import Location
from wearwise.study.forms import StudyDocument
from wearwise.study.pools import STATE_ANSWERS

Part = Mapping[str, Any]

_OWN_OF_A_STATE = (*STATE_ANSWERS, "failure_words", "failure_source", "spread_words", "learnt")
_OWN_OF_A_FACTOR = ("effects", "normal")
_OWN_OF_A_BASE = {"ageing": ("range", "sets", "rules"), "repair": ("sets", "rules")}
# The last three are not shown. They say which conditions and repairs need an answer.
_SHARED = ("name", "component", "clock", "mission", "replace_after_repairs", "miss_probability")


def questions_of(document: StudyDocument) -> StudyDocument:
    """The study's states and factors, with none of its expert's answers or words."""
    assumed = {"spread": USUAL_SPREAD} if any("spread" in s for s in document["states"]) else {}
    questions = _only(document, _SHARED) | {
        "states": [
            _only(state, ("name", "symptoms", "action")) | assumed for state in document["states"]
        ],
        "factors": [
            _without(factor, ("effects", "words")) | _only({"normal": normal_level(factor)})
            for factor in document["factors"]
        ],
        "ageing": _without(document["ageing"], _OWN_OF_A_BASE["ageing"]),
        "repair": _without(document["repair"], _OWN_OF_A_BASE["repair"])
        | {"factors": [_without(each, ("words",)) for each in document["repair"]["factors"]]},
    }
    return StudyDocument(deepcopy(questions))


def with_answers(document: StudyDocument, answers: StudyDocument) -> StudyDocument:
    """The document with another's answers and words, for the states and factors that both have."""
    changed = dict(document)
    for key, own in (("states", _OWN_OF_A_STATE), ("factors", _OWN_OF_A_FACTOR)):
        given = {part["name"]: _only(part, own) for part in answers[key]}
        changed[key] = [
            _without(part, own) | given[part["name"]] if part["name"] in given else part
            for part in document[key]
        ]
    for base, own in _OWN_OF_A_BASE.items():
        changed[base] = _without(document[base], own) | _only(answers[base], own)
    return StudyDocument(deepcopy(changed))


def is_own(location: Location) -> bool:
    """Whether each expert answers for this place in a study."""
    match location:
        case ("states", _, str(key), *_):
            return key in _OWN_OF_A_STATE
        case ("factors", _, "effects", *_):
            return True
        case (str(base), str(key), *_):
            return key in _OWN_OF_A_BASE.get(base, ())
    return False


def label_of(position: int) -> str:
    """An expert's name in a study file and in an anonymous report: "Expert A" for the first."""
    return f"Expert {chr(ord('A') + position)}"


def pool_of(
    labels: Sequence[str], weights: Sequence[float], others: Sequence[StudyDocument]
) -> dict[str, Any]:
    """A study file's `pool`. The first label and weight are the study's own expert's."""
    opinions = zip(labels[1:], weights[1:], others, strict=True)
    return {
        "own_name": labels[0],
        "own_weight": weights[0],
        "opinions": [
            {"name": label, "weight": weight, **_opinion(answers)}
            for label, weight, answers in opinions
        ],
    }


def without_pool(document: StudyDocument) -> StudyDocument:
    return StudyDocument(_without(document, ("pool",)))


def numbers_digest(document: StudyDocument) -> str:
    """Stands for the pool's weights and numbers or, without a pool, the study's own.

    It outlasts a change of any name.
    """
    pool = document.get("pool")
    numbers = [
        [
            each.get("weight"),
            [[state.get(key) for key in STATE_ANSWERS] for state in each["states"]],
            *(
                [each[base].get("sets", {}).get(rule["then"]) for rule in each[base]["rules"]]
                for base in _OWN_OF_A_BASE
                if each.get(base, {}).get("rules")
            ),
        ]
        for each in (pool["opinions"] if pool else [document])
    ]
    return digest_of(_floats([pool and pool.get("own_weight", 1), numbers]))


def records_since(document: StudyDocument, earlier: StudyDocument) -> str:
    """The records that have moved the study's answers since then, in words; empty if none have."""
    before = [state.get("learnt") for state in earlier["states"]]
    learnt = (state.get("learnt") for state in document["states"])
    return next((str(each["source"]) for each in learnt if each and each not in before), "")


def asks_the_same(one: StudyDocument, other: StudyDocument) -> bool:
    """Whether two studies have the same calendar, number of states and levels, by any names."""

    def outline(document: StudyDocument) -> list[object]:
        factors = (*document["factors"], *document["repair"]["factors"])
        levels = [(each.get("unit"), list(each["sets"].values())) for each in factors]
        return [Clock(**document.get("clock", {})), len(document["states"]), levels]

    return outline(one) == outline(other)


def _opinion(answers: StudyDocument) -> dict[str, Any]:
    """The numbers alone: the expert's words stay on the sheet."""
    opinion: dict[str, Any] = {
        "states": [_only(state, ("name", *STATE_ANSWERS)) for state in answers["states"]]
    }
    for base, own in _OWN_OF_A_BASE.items():
        rules = [_without(rule, ("words",)) for rule in answers[base]["rules"]]
        opinion[base] = _only(answers[base], own) | {"rules": rules}
    return deepcopy(opinion)


def _floats(value: Any) -> Any:
    """So that 8 and 8.0 have one digest."""
    if isinstance(value, list):
        return [_floats(each) for each in value]
    if isinstance(value, dict):
        return [_floats(each) for each in value.values()]
    return float(value) if isinstance(value, int) else value


def _only(part: Part, keys: Sequence[str] | None = None) -> dict[str, Any]:
    return {key: part[key] for key in keys or part if part.get(key) is not None}


def _without(part: Part, keys: Sequence[str]) -> dict[str, Any]:
    return {key: value for key, value in part.items() if key not in keys}
