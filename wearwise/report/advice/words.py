"""The words for an advice's intervals and figures."""

from typing import Protocol

from wearwise.advice.results import Advice, Estimate, Outlook, Policy
from wearwise.clock import Clock
from wearwise.documents import KeyFigure, KeyFigures
from wearwise.formatting import calendar_time, count, every, exact, money, number, significant
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.report.rounding import AMOUNT, FAILURES, amount, difference, whole_percent
from wearwise.report.scale import Scale
from wearwise.report.terms import BURDENS, uninspected
from wearwise.study.schema import Objective, Study

STAYS_FAILED = "Stays failed"


class Priced(Protocol):
    """Anything whose costs have a currency."""

    @property
    def currency(self) -> str: ...


class Aim(Protocol):
    """What an advice minimises, and the price of an hour of downtime that it counts."""

    @property
    def objective(self) -> Objective: ...
    @property
    def downtime_cost(self) -> float: ...


class Setting(Priced, Protocol):
    """What must be known of the equipment to present its advice. A `Study` will do."""

    @property
    def clock(self) -> Clock: ...
    @property
    def current_interval(self) -> float | None: ...


def scale_of(setting: Setting, advice: Advice) -> Scale:
    """The unit for this advice's axes."""
    tried = [each.interval for each in advice.curve if each.interval] or [setting.clock.year]
    typical = advice.interval or tried[len(tried) // 2]
    return Scale.suiting(typical, setting.clock)


def length_text(length: float, clock: Clock) -> str:
    """A length as a planner says it: "2 years", or "3,000 operations"."""
    if clock.kind == "operations":
        return count(length, "operation")
    return calendar_time(length, clock)


def choice_name(interval: float | None, clock: Clock) -> str:
    """An interval's name in a table or a list: "Every 2 years (3,200 working hours)"."""
    return "No inspections" if interval is None else every(interval, clock).capitalize()


def short_name(interval: float | None, clock: Clock) -> str:
    """An interval's name on a chart: "2 years"."""
    return "No inspections" if interval is None else length_text(interval, clock)


def instruction(interval: float | None, clock: Clock) -> str:
    """What to do: "Inspect every 2 years (3,200 working hours)"."""
    if interval is None:
        return "Run to failure, with no inspections"
    return f"Inspect {every(interval, clock)}"


def burden_unit(setting: Priced, advice: Aim) -> str:
    """The unit of what the advice minimises."""
    return setting.currency if advice.objective == "cost" else "h"


def extra_burden(advice: Advice, outlook: Outlook) -> float:
    """How much more of the objective a year `outlook` is expected to bring than the advice."""
    advised = advice.at(advice.interval).burden(advice.objective)
    return outlook.burden(advice.objective).expected - advised.expected


def most_downtime(setting: Setting) -> float | None:
    """A study's highest unavailability, in working hours a year."""
    if not (isinstance(setting, Study) and setting.max_unavailability):
        return None
    return setting.max_unavailability * setting.clock.year / setting.clock.hour


def stays_failed(setting: object, outlook: Outlook, policy: Policy | None = None) -> bool:
    """Whether a failure is never found, so that few failures a year would be a false comfort."""
    age = policy.replace_at_age if policy else getattr(setting, "replace_at_age", None)
    return bool(outlook.hidden_a_year) and outlook.interval is None and not age


def task_name(advice: Advice) -> str:
    """What is done at each interval. One that looks for a hidden failure is a test."""
    return "test" if advice.curve[-1].hidden_a_year else "inspection"


def price_clause(setting: Priced, advice: Aim) -> str:
    """The price of downtime that a cost includes, so that nobody takes it for money spent."""
    if not advice.downtime_cost:
        return "lost output not counted"
    return f"with downtime at {money(advice.downtime_cost, setting.currency, 12)} an hour"


def range_text(estimate: Estimate, figures: int) -> str:
    low, high = number(estimate.low, figures), number(estimate.high, figures)
    return low if low == high else f"{low} to {high}"


def key_figures(setting: Priced, advice: Aim, outlook: Outlook) -> list[KeyFigure]:
    """Cost, downtime and failures a year, each with its plausible range."""
    cost, downtime, failures = outlook.cost_a_year, outlook.downtime_a_year, outlook.failures_a_year
    how_often = ""
    if 0 < failures.expected < 0.5:
        how_often = f"; one in {exact(significant(1 / failures.expected, FAILURES))} years"
    failing = (
        number(failures.expected, FAILURES),
        f"Plausibly {range_text(failures, FAILURES)}{how_often}",
    )
    if stays_failed(setting, outlook):
        failing = (STAYS_FAILED, "The first failure is never found")
    hidden = ""
    if outlook.hidden_a_year:
        hidden = f"; {amount(outlook.hidden_a_year.expected, 'h')} of it failed and unnoticed"
    return [
        KeyFigure(
            "Cost a year",
            amount(cost.expected, setting.currency),
            f"Plausibly {range_text(cost, AMOUNT)}, {price_clause(setting, advice)}",
        ),
        KeyFigure(
            "Downtime a year",
            amount(downtime.expected, "h"),
            f"Plausibly {range_text(downtime, AMOUNT)} working hours{hidden}",
        ),
        KeyFigure("Failures a year", *failing),
    ]


def outlook_figures(setting: Setting, advice: Advice, outlook: Outlook) -> KeyFigures:
    """An interval, and what a year of it brings."""
    clock, interval = setting.clock, outlook.interval
    label = f"{task_name(advice).capitalize()} interval"
    if interval is None:
        choice = KeyFigure(label, "None", uninspected(setting).capitalize())
    else:
        # The same length in the other unit: working hours, or the calendar for operations.
        other = count(significant(interval, 5), "working hour")
        if clock.kind == "operations":
            other = calendar_time(interval, clock).capitalize()
        length = length_text(interval, clock).capitalize()
        choice = KeyFigure(label, length, "" if other == length else other)
    return KeyFigures([choice, *key_figures(setting, advice, outlook)])


def expectation(setting: Priced, advice: Aim, outlook: Outlook) -> str:
    """The expected cost, downtime and failures a year, in a clause."""
    return (
        f"{amount(outlook.cost_a_year.expected, setting.currency or 'in cost')} "
        f"({price_clause(setting, advice)}), {amount(outlook.downtime_a_year.expected, 'h')} of "
        f"downtime and {number(outlook.failures_a_year.expected, FAILURES)} failures a year"
    )


def comparison_sentence(setting: Setting, advice: Advice, outlook: Outlook) -> str:
    """What choosing `outlook` instead of the advice would come to."""
    if outlook.interval == advice.interval:
        return "This is the advice."
    advised = advice.at(advice.interval).burden(advice.objective).expected
    extra = extra_burden(advice, outlook)
    policy = uninspected(setting)
    if outlook.interval is not None:
        policy = (
            f"{task_name(advice).removesuffix('ion')}ing {every(outlook.interval, setting.clock)}"
        )
    burden = BURDENS[advice.objective]
    if not outlook.meets_limit and advice.limit and advice.limit.met:
        return f"Unlike the advice, {policy} does not meet the limit."
    if not extra:
        return f"Against the advice, {policy} makes no difference to the {burden}."
    share = f" ({whole_percent(abs(extra) / advised)})" if advised else ""
    size = f"{difference(abs(extra), burden_unit(setting, advice))} a year{share}"
    if extra > 0:
        bought = _bought(setting, advice, outlook)
        return f"Against the advice, {policy} adds {size} to the expected {burden}.{bought}"
    return (
        f"Against the advice, {policy} takes {size} off the expected {burden}. Where so "
        "little is lost, the advice prefers what is round, familiar or better in other ways."
    )


def _bought(setting: Setting, advice: Advice, outlook: Outlook) -> str:
    """What a choice that is worse for the advice's aim gains in the other, if anything."""
    other = OTHER_OBJECTIVE[advice.objective]
    saved = advice.at(advice.interval).burden(other).expected - outlook.burden(other).expected
    size = difference(saved, setting.currency if other == "cost" else "h")
    return f" It takes {size} a year off the {BURDENS[other]}." if saved > 0 else ""
