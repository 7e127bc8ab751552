"""Checks the optional policies: the pace of inspections, the age limit, each state's repair."""

from wearwise.study.findings import FindingLog, Location
from wearwise.study.forms import Draft


def check_policies(draft: Draft, log: FindingLog) -> None:
    _check_pace(draft, log)
    _check_age(draft, log)
    for index, state in enumerate(draft["states"]):
        for key in ("repair_duration", "repair_cost"):
            if state[key] is not None and state["action"] in ("none", "replace"):
                log.warn(("states", index, key), "This state is not repaired, so this is not used.")
    if draft["hidden_failures"] and draft["max_failures_a_year"]:
        log.error(
            ("max_failures_a_year",),
            "What stands failed unnoticed cannot fail again, so this limit would be met by testing "
            "less. With hidden failures, limit the unavailability instead.",
        )
    if (draft["discount_rate"] or 0) > 0.3:
        message = "This is more than 30 % a year. In a file, 7 % is written as 0.07."
        log.warn(("discount_rate",), message)


def _check_pace(draft: Draft, log: FindingLog) -> None:
    factors: dict[Location, float | None] = {
        ("states", index, "interval_factor"): state["interval_factor"]
        for index, state in enumerate(draft["states"])
    }
    factors["first_interval_factor",] = draft["first_interval_factor"]
    for at, factor in factors.items():
        if factor not in (None, 1) and draft["schedule"] == "calendar":
            log.error(
                at,
                "On the calendar schedule, inspections keep their dates whatever is found. "
                "Count the interval from the last outage instead, or leave this out.",
            )
    for index, state in enumerate(draft["states"]):
        # A new component takes the first state's factor.
        if index and state["action"] == "replace" and state["interval_factor"] not in (None, 1):
            message = "A component found in this state is replaced, so this is not used."
            log.warn(("states", index, "interval_factor"), message)


def _check_age(draft: Draft, log: FindingLog) -> None:
    age, mission = draft["replace_at_age"], draft["mission"]
    if not age:
        return
    if draft["clock"]["kind"] == "operations" and not age.is_integer():
        log.error(("replace_at_age",), "An age is a whole number of operations.")
    if mission and age < mission / 100_000:
        message = "This would bring more than 100,000 replacements in the mission. Check its unit."
        log.error(("replace_at_age",), message)
    if mission and age >= mission and draft["retired_at_end"]:
        message = "The equipment is retired before it reaches this age, so this is not used."
        log.warn(("replace_at_age",), message)
