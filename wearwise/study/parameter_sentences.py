"""The fifth interview read back: variation, failure rates, outages and the mission."""

from collections.abc import Iterator

from wearwise.study.findings import Draft
from wearwise.study.items import Item, pick
from wearwise.study.wording import (
    UNKNOWN,
    amount,
    clock_of,
    describe_process,
    describe_rate,
    length,
    name_of,
)

_OUTAGES = {
    "inspection": "An inspection",
    "repair": "A repair",
    "preventive_replacement": "A preventive replacement",
    "corrective_replacement": "A replacement after failure",
}
_OBJECTIVES = {"unavailability": "the least downtime", "cost": "the least cost"}


def _bounds(low: str, high: str) -> tuple[str, ...]:
    parts = [
        f"at {end} {text}" for end, text in (("best", low), ("worst", high)) if text != UNKNOWN
    ]
    return (f"Allowing for doubt: {', '.join(parts)}.",) if parts else ()


def parameter_items(draft: Draft) -> Iterator[Item]:
    clock = clock_of(draft)
    for index, factor in enumerate(draft["factors"]):
        name, process = name_of(factor["name"]), factor["process"]
        sentence = f"{name} {describe_process(process, factor['unit'], clock)}."
        at = ("factors", index, "process")
        context = [factor["unit"], draft["clock"]]
        yield Item(
            "process",
            (factor["name"],),
            "parameters",
            f"How {name} varies",
            sentence,
            at,
            process,
            context=context,
        )
    for index, state in enumerate(draft["states"]):
        rates = pick(state, "failure_rate", "failure_rate_low", "failure_rate_high")
        rate, low, high = (describe_rate(rate, clock) for rate in rates)
        fails = "never fails" if rates[0] == 0 else f"fails {rate}"
        name, source = name_of(state["name"]), state["failure_source"]
        yield Item(
            "failure",
            (state["name"],),
            "parameters",
            f"Failures while {name}",
            f"While it is {name}, the component {fails}.",
            ("states", index, "failure_rate"),
            [*rates, source],
            (*_bounds(low, high), *([f"Source: {source}"] if source else [])),
            state["failure_words"] or "",
            draft["clock"],
        )


def outage_items(draft: Draft) -> Iterator[Item]:
    clock, currency = clock_of(draft), draft["currency"]
    actions = {state["action"] for state in draft["states"]}
    in_use = {"repair": "repair" in actions, "preventive_replacement": "replace" in actions}
    for cause, subject in _OUTAGES.items():
        outage = draft["actions"][cause] or {}
        if not (in_use.get(cause, True) or any(outage.values())):
            continue
        time, short, long = (
            amount(outage.get(f"duration{end}"), "h") for end in ("", "_low", "_high")
        )
        cost, cheap, dear = (
            amount(outage.get(f"cost{end}"), currency) for end in ("", "_low", "_high")
        )
        yield Item(
            "outage",
            (cause,),
            "parameters",
            subject.partition(" ")[2].capitalize(),
            f"{subject} takes {time} and costs {cost}.",
            ("actions", cause, "duration"),
            outage,
            (*_bounds(short, long), *_bounds(cheap, dear)),
            context=currency,
        )
    details = [f"The aim is {_OBJECTIVES.get(draft['objective'], UNKNOWN)}."]
    if draft["current_interval"]:
        details.append(f"Today it is inspected every {length(draft['current_interval'], clock)}.")
    if draft["downtime_cost"]:
        details.append(
            f"Each hour of downtime costs a further {amount(draft['downtime_cost'], currency)}."
        )
    if currency:
        details.append(f"Costs are in {currency}.")
    yield Item(
        "mission",
        (),
        "parameters",
        "Mission and aim",
        f"The study looks {length(draft['mission'], clock)} ahead, starting with a new component.",
        ("mission",),
        pick(draft, "mission", "objective", "current_interval", "downtime_cost", "currency"),
        tuple(details),
        context=draft["clock"],
    )
