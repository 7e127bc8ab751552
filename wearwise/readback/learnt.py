"""What inspection records changed in a study, read back beside what the expert had said."""

from collections.abc import Iterator

from wearwise.formatting import number
from wearwise.readback.items import Item
from wearwise.readback.wording import describe_rate
from wearwise.study.forms import Draft
from wearwise.study.terms import UNKNOWN, clock_of, name_of, spoken


def learnt_items(draft: Draft) -> Iterator[Item]:
    clock = clock_of(draft)
    for index, state in enumerate(draft["states"]):
        if "learnt" not in state:
            continue
        learnt, name = state["learnt"] or {}, name_of(state["name"])
        time, rate = ((learnt.get(key) or {}).get("value") for key in ("time", "failure_rate"))
        details = [f"Before, it lasted {spoken(time, clock, 2)} on average."] if time else []
        details.append(f"Before, it failed {describe_rate(rate, clock)}.")
        yield Item(
            "learnt",
            (state["name"],),
            "ageing",
            f"What records changed in {name}",
            f"The answers for {name} were updated from {learnt.get('source') or UNKNOWN}.",
            ("states", index, "spread"),
            learnt,
            tuple(details),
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
