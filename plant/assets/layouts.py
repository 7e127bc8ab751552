"""An asset's own answers as plain values, with its studies by their ids, and how they differ."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypedDict

from plant.assets.lengths import Length, length_text
from plant.assets.models import StoredAsset
from wearwise.assets.report.answers import WORK
from wearwise.clock import Clock
from wearwise.formatting import exact, listing, money, percent
from wearwise.report.terms import BURDENS
from wearwise.text import quoted


class ModeLayout(TypedDict):
    part: str
    study: int | None
    study_name: str
    today: Length | None


class Layout(TypedDict):
    name: str
    answers: dict[str, Any]
    modes: list[ModeLayout]


def layout_of(stored: StoredAsset) -> Layout:
    modes = [
        ModeLayout(part=mode.part, study=mode.study_id, study_name=str(mode), today=mode.today)
        for mode in stored.modes.select_related("study").defer("study__answers")
    ]
    return Layout(name=stored.name, answers=stored.answers, modes=modes)


def facts_of(answers: Mapping[str, Any], clock: Clock | None, currency: str) -> dict[str, str]:
    """The answers in words, by their labels. An unanswered one is empty."""
    stop, price = answers.get("stop", {}), answers.get("downtime_cost")
    rate = answers.get("discount_rate")
    windows = [
        f"every {length_text(each['every'], clock).removeprefix('1 ')}"
        + (f", for up to {exact(each['duration'])} h" if each.get("duration") else "")
        for each in answers.get("windows", ())
    ]
    ending = {True: "Retired", False: "Stays in service", None: "As its studies say"}
    return {
        "A stop’s duration": f"{exact(stop['duration'])} h" if "duration" in stop else "",
        "A stop’s cost": money(stop["cost"], currency, 12) if "cost" in stop else "",
        "Work at a stop": WORK[answers.get("work", "in_turn")],
        "An hour of downtime": "" if price is None else money(price, currency, 12),
        "Objective": f"The least {BURDENS[answers.get('objective', 'unavailability')]}",
        "Discount rate": "As its studies say" if rate is None else f"{percent(rate, 12)} a year",
        "Mission": length_text(answers["mission"], clock) if "mission" in answers else "",
        "At its end": ending[answers.get("retired_at_end")],
        "Shutdown windows": "; ".join(windows).capitalize() or "None: it can stop at any time",
    }


def today_text(today: Length | None, clock: Clock | None) -> str:
    if today is None:
        return "as in its study"
    return f"every {length_text(today, clock).removeprefix('1 ')}" if today["amount"] else "never"


def differences(old: Layout, new: Layout, clock: Clock | None) -> list[str]:
    """A phrase for each change, for the history."""
    changes = [f"Renamed the asset to {quoted(new['name'], 200)}"] * (old["name"] != new["name"])
    if old["answers"].get("description") != new["answers"].get("description"):
        changes.append("Changed the description")
    before, after = (facts_of(each["answers"], clock, "") for each in (old, new))
    changes += [
        f"{label}: {before[label] or 'not given'} → {text or 'not given'}"
        for label, text in after.items()
        if text != before[label]
    ]
    return [*changes, *_mode_changes(old["modes"], new["modes"], clock)]


def _mode_changes(
    old: Sequence[ModeLayout], new: Sequence[ModeLayout], clock: Clock | None
) -> Iterator[str]:
    def name(mode: ModeLayout) -> str:
        return f"{quoted(mode['study_name'], 200)} of the part {quoted(mode['part'], 200)}"

    before, after = ({(m["study"], m["part"]): m for m in modes} for modes in (old, new))
    if gone := [name(mode) for key, mode in before.items() if key not in after]:
        yield f"Removed {listing(gone)}"
    if added := [name(mode) for key, mode in after.items() if key not in before]:
        yield f"Added {listing(added)}"
    for key, mode in after.items():
        if key in before and before[key]["today"] != mode["today"]:
            yield f"Today, {name(mode)} is inspected {today_text(mode['today'], clock)}"
    if not (gone or added) and list(before) != list(after):
        yield "Changed the order of the modes"
