"""The work as files for others: a workbook's table, a calendar, and two maintenance systems' CSV.

The systems' layouts follow their templates. No import has been tried in either.
"""

import hashlib
from base64 import b32encode
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

import icalendar

from wearwise import __version__
from wearwise.documents import Column, Table
from wearwise.documents.table import Day
from wearwise.formatting import every, listing
from wearwise.workplan import wording
from wearwise.workplan.due import SOON, FleetPlan, UnitPlan
from wearwise.workplan.frequency import Frequency, frequency_of
from wearwise.workplan.regime import Regime
from wearwise.workplan.status import Status

_RECURRENCES = {"days": "daily", "weeks": "weekly", "months": "monthly", "years": "yearly"}
# The lengths of those fields as Maximo is delivered.
_MAXIMO_NUMBER, _MAXIMO_DESCRIPTION = 8, 100


class Work(NamedTuple):
    """The plan of one study or asset, with how firm it is."""

    key: str
    """Tells it from all others for good, so that a later export updates the same entries."""
    status: Status
    plan: FleetPlan


class Round(NamedTuple):
    """An inspection that recurs: one unit's duties that have the same interval."""

    number: str
    tag: str
    title: str
    urgent: str
    """A repair or replacement that is due already."""
    detail: str
    frequency: Frequency
    on_calendar: bool
    next: date | None
    hours: float


def work_table(works: Sequence[Work]) -> Table:
    """Every unit, the overdue and the riskiest first."""
    units = [(work, unit) for work in works for unit in work.plan.units]
    rows = [_work_row(*each) for each in sorted(units, key=lambda each: each[1].urgency)]
    columns: list[Column | str] = [
        *("Study or asset", "Unit", "Group", "Last seen", "Likely state", "Next work"),
        *("Due date", "Due at the meter reading", "Overdue"),
        Column("Chance of failing", wording.chance_text),
        *("That chance is for", "Status of the interval"),
    ]
    return Table("Work by unit", columns, rows)


def _work_row(work: Work, plan: UnitPlan) -> list[str | float | None]:
    regime, task, line = work.plan.regime, plan.next, plan.unit.timeline
    return [
        regime.name,
        plan.unit.tag,
        plan.unit.group,
        wording.last_seen_text(regime, plan),
        wording.state_text(regime, plan),
        wording.work_text(regime, plan, plan.visit),
        Day(task.day.isoformat()) if task and task.day else None,
        round(task.time, 1) if task and line and line.metered else None,
        "Yes" if plan.overdue else "No",
        plan.risk,
        "Until it is due" if plan.has_date_ahead else f"The next {SOON} days",
        work.status.label,
    ]


def to_icalendar(name: str, works: Sequence[Work]) -> bytes:
    """An all-day event for each unit's next visit. Overdue work stands on the plan's own day.

    Later visits are left out, since they depend on what this one finds. So are units without dates.
    """
    calendar = icalendar.Calendar()
    calendar.add("prodid", f"-//Wearwise//{__version__}//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", " ".join(name.split()))
    for work in works:
        regime, today = work.plan.regime, work.plan.today
        for plan in work.plan.units:
            if not (plan.next and plan.next.day):
                continue
            day, todo = max(plan.next.day, today), wording.work_text(regime, plan, plan.visit)
            lines = [
                *([f"Overdue since {wording.day_text(plan.next.day)}."] * plan.overdue),
                f"Likely state on {wording.day_text(today)}: {wording.state_text(regime, plan)}.",
                f"Chance of failing before then: {wording.risk_text(regime, plan)}.",
                f"Status of the interval: {work.status.label}.",
            ]
            event = icalendar.Event()
            event.add("uid", f"{_digest(work.key, plan.unit.tag)}@wearwise")
            event.add("dtstamp", datetime.combine(today, time(), UTC))
            event.add("dtstart", day)
            event.add("dtend", day + timedelta(days=1))
            event.add("summary", f"{plan.unit.tag}: {todo} ({regime.name})")
            event.add("description", "\n".join(lines))
            event.add("transp", "TRANSPARENT")
            calendar.add_component(event)
    content: bytes = calendar.to_ical()
    return content


def maximo_table(works: Sequence[Work], site: str = "") -> Table:
    """Preventive maintenance records for IBM Maximo. USETARGETDATE is 1 for fixed dates."""
    columns = "PMNUM SITEID DESCRIPTION ASSETNUM FREQUENCY FREQUNIT USETARGETDATE NEXTDATE"
    rows = [
        (
            each.number,
            site,
            _cut(f"{each.urgent} {each.title}. {each.detail}".strip(), _MAXIMO_DESCRIPTION),
            each.tag,
            each.frequency.amount,
            each.frequency.period.upper(),
            int(each.on_calendar),
            each.next.isoformat() if each.next else None,
        )
        for each in rounds_of(works)
    ]
    return Table("Maximo", columns.split(), rows)


def atlas_table(works: Sequence[Work]) -> Table:
    """Preventive maintenance for Atlas CMMS."""
    columns = [
        *("Name", "Title", "Frequency", "Recurrence Type", "Recurrence Based On", "Starts On"),
        *("Asset Name", "Estimated Hours", "Description"),
    ]
    rows = [
        (
            f"{each.tag}: {each.title}",
            each.title,
            each.frequency.amount,
            _RECURRENCES[each.frequency.period],
            "Scheduled Date" if each.on_calendar else "Completed Date",
            each.next.isoformat() if each.next else None,
            each.tag,
            each.hours,
            f"{each.urgent} {each.detail}".strip(),
        )
        for each in rounds_of(works)
    ]
    return Table("Atlas", columns, rows)


def rounds_of(works: Sequence[Work]) -> Iterator[Round]:
    """A unit that runs to failure has none."""
    for work in works:
        regime, today = work.plan.regime, work.plan.today
        for plan in work.plan.units:
            packages: dict[float, list[int]] = {}
            for index, duty in enumerate(regime.duties):
                if interval := duty.interval_of(plan.unit.group):
                    packages.setdefault(interval, []).append(index)
            for place, (interval, duties) in enumerate(sorted(packages.items())):
                days = [
                    t.day for t in plan.tasks if t.work == "inspect" and t.duty in duties and t.day
                ]
                names = listing(regime.duties[index].name or regime.name for index in duties)
                frequency = frequency_of(interval, regime.clock)
                # Neither system has a row for it, so the first round brings someone there now.
                remedies = [] if place else plan.remedies
                days += [today] if remedies else []
                urgent = (
                    f"DUE NOW: {wording.work_text(regime, plan, remedies)}." if remedies else ""
                )
                # The stop itself is counted once, with the most frequent round.
                stop = regime.asset.stop.duration if regime.asset and place else 0
                yield Round(
                    "W" + _digest(work.key, plan.unit.tag, place)[: _MAXIMO_NUMBER - 1],
                    plan.unit.tag,
                    f"{regime.verb(duties)} {names}",
                    urgent,
                    " ".join(_unsaid(regime, duties, interval, frequency)),
                    frequency,
                    regime.on_calendar(regime.duties[duties[0]]),
                    max(min(days), today) if days else None,
                    round(regime.hours(duties) - stop, 2),
                )


def _unsaid(regime: Regime, duties: list[int], interval: float, frequency: Frequency) -> list[str]:
    """What a fixed, whole frequency cannot say."""
    studies = [regime.duties[index].study for index in duties]
    notes = (
        []
        if frequency.exact
        else [f"Stands for {every(interval, regime.clock).partition(' (')[0]}."]
    )
    paced = any(state.interval_factor != 1 for state in studies[0].states)
    if not regime.on_calendar(regime.duties[duties[0]]) and (
        paced or studies[0].first_interval_factor
    ):
        notes.append("The wait changes with the finding.")
    if any(study.replace_at_age for study in studies):
        notes.append("An age limit applies too.")
    return notes


def _digest(*parts: object) -> str:
    return b32encode(hashlib.sha256(repr(parts).encode()).digest()).decode()[:32]


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 3] + "..."
