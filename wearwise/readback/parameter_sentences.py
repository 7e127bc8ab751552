"""The fifth interview read back: variation, failure rates, outages and the mission."""

from collections.abc import Iterator

from wearwise.formatting import money
from wearwise.readback.ageing_sentences import mean_stay
from wearwise.readback.failure_counts import failures_among, fleet_named
from wearwise.readback.items import Item
from wearwise.readback.wording import describe_rate, describe_variation, length, outage_length
from wearwise.study.digests import pick
from wearwise.study.forms import Draft
from wearwise.study.outages import OUTAGE_NOUNS, outages_in_use
from wearwise.study.terms import UNKNOWN, amount, clock_of, name_of

_OBJECTIVES = {"unavailability": "the least downtime", "cost": "the least cost"}
_UNUSED = "The study’s policy does not use these figures. They serve only to try other policies."


def _bounds(low: str, high: str) -> tuple[str, ...]:
    parts = [
        f"at {end} {text}" for end, text in (("best", low), ("worst", high)) if text != UNKNOWN
    ]
    return (f"Allowing for doubt: {', '.join(parts)}.",) if parts else ()


def parameter_items(draft: Draft) -> Iterator[Item]:
    clock = clock_of(draft)
    for index, factor in enumerate(draft["factors"]):
        name, process = name_of(factor["name"]), factor["process"]
        sentence = f"{name} {describe_variation(factor, clock)}."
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
        stay = mean_stay(draft, state["name"])
        fleet = fleet_named(state["failure_words"] or "")
        yield Item(
            "failure",
            (state["name"],),
            "parameters",
            f"Failures while {name}",
            f"While it is {name}, the component {fails}.",
            ("states", index, "failure_rate"),
            [*rates, source],
            (
                *([failures_among(rates[0], clock, fleet, stay)] if rates[0] else []),
                *_bounds(low, high),
                *([f"Source: {source}"] if source else []),
            ),
            state["failure_words"] or "",
            draft["clock"],
        )


def outage_items(draft: Draft) -> Iterator[Item]:
    clock, currency = clock_of(draft), draft["currency"]
    in_use = outages_in_use(draft)
    for cause, noun in OUTAGE_NOUNS.items():
        outage = draft["actions"][cause] or {}
        if not (cause in in_use or any(outage.values())):
            continue
        time, short, long = (
            outage_length(outage.get(f"duration{end}")) for end in ("", "_low", "_high")
        )
        cost, cheap, dear = (
            amount(outage.get(f"cost{end}"), currency) for end in ("", "_low", "_high")
        )
        yield Item(
            "outage",
            (cause,),
            "parameters",
            noun.partition(" ")[2].capitalize(),
            f"{noun.capitalize()} takes {time} and costs {cost}.",
            ("actions", cause, "duration"),
            outage,
            (*_bounds(short, long), *_bounds(cheap, dear), *[_UNUSED] * (cause not in in_use)),
            outage.get("duration_words") or "",
            currency,
        )
    details = [f"The aim is {_OBJECTIVES.get(draft['objective'], UNKNOWN)}."]
    if draft["current_interval"]:
        details.append(f"Today it is inspected every {length(draft['current_interval'], clock)}.")
    if draft["downtime_cost"]:
        price = money(draft["downtime_cost"], currency or "", 9)
        details.append(f"Each hour of downtime costs a further {price}.")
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
        draft["downtime_cost_words"] or "",
        draft["clock"],
    )
