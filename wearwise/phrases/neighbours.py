"""Questions about an answer that is far from its neighbours, as a slip of the unit would be."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from wearwise.formatting import number
from wearwise.phrases.rereading import top_of
from wearwise.study.findings import Finding, Location, place_of
from wearwise.study.forms import Draft
from wearwise.study.outages import OUTAGE_NOUNS
from wearwise.study.regions import is_linear
from wearwise.text import quoted

# Months for years is a factor of 12, or of 10 in the thesis's calendar.
FAR_TIME = 9
FAR_STATE = 50
# The thesis's own rates rise 1,200 times from one state to the next.
FAR_RATE = 5000
FAR_OUTAGE = 5

Doubt = tuple[Location, str]


def far_answers(draft: Draft) -> list[Finding]:
    doubts = (*_times(draft), *_rates(draft), *_outages(draft))
    return [Finding("warning", at, message, place_of(at, draft)) for at, message in doubts]


def _times(draft: Draft) -> Iterator[Doubt]:
    states: dict[str, dict[int, float]] = defaultdict(dict)
    for index, rule in enumerate(draft["ageing"]["rules"]):
        shape = draft["ageing"]["sets"].get(rule["then"])
        if shape is not None and not is_linear(shape) and (time := sum(top_of(shape)) / 2) > 0:
            states[rule["state"]][index] = time
    for state, times in states.items():
        others = [time for name in states.keys() - {state} for time in states[name].values()]
        ordered = sorted(times, key=times.__getitem__)
        if len(ordered) >= 3:
            # Only the shortest and the longest can be far from all the rest.
            for index, nearest in (ordered[:2], ordered[:-3:-1]):
                yield from _far(
                    index, times[index] / times[nearest], FAR_TIME, "any other time in this state"
                )
        elif others:
            for index, time in times.items():
                nearest_time = min(others, key=lambda other: max(other / time, time / other))
                yield from _far(
                    index, time / nearest_time, FAR_STATE, "any time in the other states"
                )


def _far(index: int, ratio: float, limit: float, neighbours: str) -> Iterator[Doubt]:
    if max(ratio, 1 / ratio) >= limit:
        way = f"{number(max(ratio, 1 / ratio), 2)} times {'longer' if ratio > 1 else 'shorter'}"
        yield (
            ("ageing", "rules", index),
            f"This is at least {way} than {neighbours}. Is the unit right?",
        )


def _rates(draft: Draft) -> Iterator[Doubt]:
    for index, (before, state) in enumerate(pairwise(draft["states"]), 1):
        rate, earlier = state["failure_rate"], before["failure_rate"]
        if rate and earlier and rate / earlier >= FAR_RATE:
            yield (
                ("states", index, "failure_rate"),
                f"Failures come {number(rate / earlier, 2)} times as often as in "
                f"{quoted(before['name'] or '')}. Is so large a step meant?",
            )


def _outages(draft: Draft) -> Iterator[Doubt]:
    """Each kind of outage usually takes and costs more than the kinds before it."""
    for key, verb in (("duration", "takes"), ("cost", "costs")):
        given = [
            (cause, value)
            for cause in OUTAGE_NOUNS
            if (value := ((draft["actions"] or {}).get(cause) or {}).get(key))
        ]
        for (lesser, usual), (cause, value) in pairwise(given):
            # A repair comes on top of the inspection, so it may add little.
            if cause != "repair" and usual / value >= FAR_OUTAGE:
                yield (
                    ("actions", cause, key),
                    f"{OUTAGE_NOUNS[lesser].capitalize()} {verb} {number(usual / value, 2)} "
                    "times as much as this. Are both right?",
                )
