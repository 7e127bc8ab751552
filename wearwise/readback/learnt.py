"""What inspection records changed in a study, read back beside what the expert had said."""

from collections.abc import Iterator

from wearwise.formatting import number, percent
from wearwise.readback.items import Item
from wearwise.readback.wording import describe_rate
from wearwise.study.forms import Draft
from wearwise.study.terms import UNKNOWN, clock_of, name_of, spoken


def learnt_items(draft: Draft) -> Iterator[Item]:
    for index, state in enumerate(draft["states"]):
        if "learnt" not in state:
            continue
        learnt, name = state["learnt"] or Draft({}), name_of(state["name"])
        yield Item(
            "learnt",
            (state["name"],),
            "ageing",
            f"What records changed in {name}",
            f"The answers for {name} were updated from {learnt.get('source') or UNKNOWN}.",
            ("states", index, "spread"),
            learnt,
            tuple(_moves(draft, state, learnt)),
        )
    if "stay_correlation" in draft:
        correlation = draft["stay_correlation"]
        yield Item(
            "stay-correlation",
            (),
            "ageing",
            "Quick and slow units",
            "A unit that is quick through one state tends to be quick through the next "
            f"(a correlation of {UNKNOWN if correlation is None else number(correlation, 2)}).",
            ("states", 0, "spread"),
            correlation,
            ("Only the forecasts for single units use this.",),
        )


def has_learnt_times(draft: Draft, state: Draft) -> bool:
    """Whether the state's times are as records left them. Their feet then say nothing of doubt."""
    if not (learnt := state["learnt"]) or not learnt["time_factor"]:
        return False
    sets, rules = draft["ageing"]["sets"], draft["ageing"]["rules"]
    times = [sets.get(rule["then"]) for rule in rules if rule["state"] == state["name"]]
    return bool(times == learnt["adopted_times"])


def _moves(draft: Draft, state: Draft, learnt: Draft) -> Iterator[str]:
    """Each answer before and now."""
    clock = clock_of(draft)
    time, spread, rate = (
        (learnt.get(key) or {}).get("value") for key in ("time", "spread", "failure_rate")
    )
    if time:
        now = ""
        if adopted := learnt.get("adopted_time"):
            now = f" The records made that {spoken(adopted, clock, 2)}"
            if has_learnt_times(draft, state):
                factor = learnt["time_factor"]
                low, high = (spoken(adopted * each, clock, 2) for each in (1 / factor, factor))
                now += f", plausibly {low} to {high}"
        yield f"Before, it lasted {spoken(time, clock, 2)} on average.{now and now + '.'}"
    if spread and state["spread"] and number(spread, 2) != number(state["spread"], 2):
        before, after = percent(spread, 2), percent(state["spread"], 2)
        yield f"Before, like units differed by about {before} of that time. Now it is {after}."
    rates = (rate, *(state[f"failure_rate{end}"] for end in ("", "_high", "_low")))
    before, after, often, seldom = (describe_rate(r, clock).partition(" (")[0] for r in rates)
    ends = "" if UNKNOWN in (often, seldom) else f", plausibly from {often} to {seldom}"
    yield f"Before, it failed {before}. Now it fails {after}{ends.replace('about ', '')}."
