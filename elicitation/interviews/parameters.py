"""Interview 5: how factors vary, how often failures come, and what outages take and cost."""

from dataclasses import replace
from typing import Any

from elicitation.interviews.failure_rates import failure_line
from elicitation.interviews.kinds import FLAG, LINE, choice, duration, hours, money, percentage
from elicitation.interviews.processes import process_card
from elicitation.interviews.sheet import Sheet
from elicitation.studies.rows import read
from wearwise.formatting import exact, quantity
from wearwise.study.outages import outages_in_use

OUTAGES = {
    "inspection": ("Inspection", "Every time, whatever it finds."),
    "repair": ("Repair", "On top of the inspection."),
    "preventive_replacement": ("Preventive replacement", "On top of the inspection."),
    "corrective_replacement": ("Replacement after failure", "With waiting and damage."),
}
UNUSED = "Optional: the study does not call for it. With it, a run can try more policies."
OBJECTIVES = choice(
    {"unavailability": "The least downtime", "cost": "The least cost"},
    notes={
        "unavailability": "The share of the time out of service.",
        "cost": "All inspections, repairs and replacements.",
    },
)


def build(sheet: Sheet) -> dict[str, Any]:
    study, length = sheet.study, duration(sheet.clock)
    currency = read(study, "currency") or ""
    return {
        "processes": [process_card(sheet, factor) for factor in sheet.rows.factors],
        "failures": [failure_line(sheet, state) for state in sheet.rows.states],
        "currency": sheet.field(study, "currency", "Currency", LINE, placeholder="e.g. EUR"),
        "outages": [_outage(sheet, cause, currency) for cause in OUTAGES],
        "has_bounds": any(
            key.endswith(("_low", "_high"))
            for outage in (read(study, "actions") or {}).values()
            for key in outage
        ),
        "mission": sheet.field(
            study,
            "mission",
            "Mission",
            length,
            placeholder="e.g. 15 years",
            hint="How far ahead the plan looks.",
        ),
        "current_interval": sheet.field(
            study,
            "current_interval",
            "Interval used today",
            length,
            placeholder="e.g. 1 year",
            hint="Optional. The report measures savings against it.",
        ),
        "downtime_cost": sheet.field(
            study,
            "downtime_cost",
            "Price of an hour’s downtime",
            money(currency, per_hour_of=sheet.clock),
            hint="Optional. Lost production, added to the cost.",
        ),
        "objective": sheet.field(
            study, "objective", "What matters most?", OBJECTIVES, default="unavailability"
        ),
        "miss_probability": sheet.field(
            study,
            "miss_probability",
            "Inspections that miss the true state",
            percentage(),
            placeholder="0",
        ),
        # With hidden failures, the limit is the question that matters.
        "opens_further": any(
            read(study, *path)
            for path in (["miss_probability"], ["ageing", "scatter"], ["hidden_failures"])
        ),
        # The spread of each state supersedes this, so only a study that has it on shows it.
        "scatter": read(study, "ageing", "scatter")
        and sheet.field(
            study,
            ("ageing", "scatter"),
            "Components differ from one another",
            FLAG,
            hint="Each new component draws its own transition times from the expert’s ranges, "
            "so that they do not all wear out at the same age. The ageing interview now asks "
            "for this state by state: once unticked, this choice is gone.",
        ),
    }


def _outage(sheet: Sheet, cause: str, currency: str) -> dict[str, Any]:
    title, note = OUTAGES[cause]
    time, amount = hours(sheet.clock), money(currency)
    answers = {
        "duration": ("Out of service for", hours(sheet.clock, takes_range=True)),
        "cost": (
            "Cost",
            replace(
                money(currency, takes_range=True), explain=lambda cost: _cost_bounds(sheet, cause)
            ),
        ),
        "duration_low": ("Shortest", time),
        "duration_high": ("Longest", time),
        "cost_low": ("Lowest cost", amount),
        "cost_high": ("Highest cost", amount),
    }
    fields = [
        sheet.field(sheet.study, ("actions", cause, key), label, kind, subject=title)
        for key, (label, kind) in answers.items()
    ]
    return {
        "title": title,
        # Left for the template to call, since it examines the whole study.
        "note": lambda: note if cause in outages_in_use(sheet.draft) else UNUSED,
        "usual": fields[:2],
        "bounds": fields[2:],
        "consequence": _yearly_burden(sheet, currency) if cause == "inspection" else "",
    }


def _cost_bounds(sheet: Sheet, cause: str) -> str:
    ends = {end: read(sheet.study, "actions", cause, f"cost_{end}") for end in ("low", "high")}
    words = {"low": "at least", "high": "at most"}
    return ", ".join(
        f"{words[end]} {exact(cost)}" for end, cost in ends.items() if cost is not None
    ).capitalize()


def _yearly_burden(sheet: Sheet, currency: str) -> str:
    """What today's inspections come to, which the expert can check against the budget."""
    interval = read(sheet.study, "current_interval")
    time, cost = (read(sheet.study, "actions", "inspection", key) for key in ("duration", "cost"))
    if not interval or time is None or cost is None:
        return ""
    yearly = sheet.clock.year / interval
    return (
        f"At today’s interval, inspecting one unit takes about {quantity(yearly * time, 'h', 2)} "
        f"and costs about {quantity(yearly * cost, currency, 2)} a year."
    )
