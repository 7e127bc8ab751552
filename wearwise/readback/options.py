"""The options of `wearwise.study.options` read back, where they are off their defaults."""

from collections.abc import Iterator
from typing import Any

from wearwise.formatting import percent
from wearwise.readback.items import Item
from wearwise.readback.wording import length
from wearwise.study.findings import Location
from wearwise.study.forms import Draft
from wearwise.study.options import OPTIONS, Option
from wearwise.study.schema import Study
from wearwise.study.structure import draft_of
from wearwise.study.terms import amount, clock_of, figure, name_of


def option_sentences(study: Study) -> list[str]:
    return [item.sentence for item in option_items(draft_of(study))]


def option_items(draft: Draft) -> Iterator[Item]:
    for option in OPTIONS:
        holders: list[tuple[Location, Draft]] = [((), draft)]
        if option.per_state:
            holders = [(("states", index), state) for index, state in enumerate(draft["states"])]
        # A draft holds such a field only while it is off its default.
        for at, holder in (each for each in holders if option.key in each[1]):
            value, state = holder[option.key], holder["name"] if option.per_state else None
            yield Item(
                f"option-{option.key}",
                (state,) if option.per_state else (),
                option.interview,
                f"{option.label} ({state})" if option.per_state else option.label,
                option.sentence.format(value=_in_words(option, value, draft), state=name_of(state)),
                (*at, option.key),
                value,
                context={"length": draft["clock"], "money": draft["currency"]}.get(option.form),
            )


def _in_words(option: Option, value: Any, draft: Draft) -> str:
    match option.form:
        case "length":
            return length(value, clock_of(draft))
        case "money":
            return amount(value, draft["currency"])
        case "share" if value is not None:
            return percent(value, 6)
    return figure(value)
