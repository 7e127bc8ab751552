"""The advice as the decision on a report's first page."""

import math
import re

from wearwise.advice.results import Advice, Outlook
from wearwise.advice.sentences import FAILURES_RISE, OF_THE_DECISION
from wearwise.clock import Clock
from wearwise.documents import Callout
from wearwise.formatting import TimeUnit, count, day_name, every, number, percent, significant
from wearwise.montecarlo.optimum import WINDOW
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.report.advice.policies import (
    action_sentence,
    better_policy,
    better_policy_note,
    chosen_limit_note,
    limit_note,
    pace_sentence,
)
from wearwise.report.advice.words import (
    Setting,
    burden_unit,
    comparison_sentence,
    length_text,
    outlook_figures,
    price_clause,
    task_name,
)
from wearwise.report.approval import Approved
from wearwise.report.decision import BEFORE_INSPECTIONS_STOP, Decision
from wearwise.report.rounding import FAILURES, chance, difference, whole_percent
from wearwise.report.terms import BURDENS, uninspected
from wearwise.study.schema import Study

SLIGHT = 0.015
"""A gain below this share is reported as none."""
TOLERANCE = 1e-9


def advised_decision(setting: Setting, advice: Advice) -> Decision:
    """What page one says of the advice."""
    cautions = [
        *limit_note(setting, advice),
        *(Callout(text, "warning") for text in advice.cautions),
    ]
    if better := better_policy(advice):
        cautions.append(better_policy_note(setting, advice, better))
    if advice.interval is None:
        cautions.append(BEFORE_INSPECTIONS_STOP)
    savings = (
        _pace(setting, advice.interval),
        gain_sentence(setting, advice),
        window_sentence(setting, advice),
        _actions(setting, advice.interval),
    )
    return Decision(
        headline=advised_headline(advice),
        reason=f"{_reason(advice)} {better.sentence if better else ''}".strip(),
        savings=tuple(filter(None, savings)),
        figures=outlook_figures(setting, advice, advice.at(advice.interval)),
        cautions=tuple(cautions),
        trade_off=None,
    )


def departing_decision(
    setting: Setting, advice: Advice, chosen: Outlook, approved: Approved
) -> Decision:
    """What page one says once a manager has approved something other than the advice."""
    advised = advised_headline(advice)
    savings = (
        _pace(setting, chosen.interval),
        comparison_sentence(setting, advice, chosen),
        _actions(setting, chosen.interval),
    )
    # What was said of the advised interval does not hold for this one.
    of_the_advice = limit_note(setting, advice)
    notes = advised_decision(setting, advice).cautions
    cautions = [
        note
        for note in notes
        if note not in of_the_advice and not note.text.startswith(OF_THE_DECISION)
    ]
    own = [] if chosen.interval or BEFORE_INSPECTIONS_STOP in notes else [BEFORE_INSPECTIONS_STOP]
    return Decision(
        headline=approved.choice,
        reason=f"A manager decided this. The advice was: {advised[0].lower()}{advised[1:]}.",
        savings=tuple(filter(None, savings)),
        figures=outlook_figures(setting, advice, chosen),
        cautions=(*chosen_limit_note(setting, advice, chosen), *cautions, *own),
        trade_off=None,
    )


def advised_headline(advice: Advice) -> str:
    """The instruction with which the advice's sentence opens, working hours included."""
    return re.split(r"[.:](?: |$)", advice.sentence)[0]


def _reason(advice: Advice) -> str:
    burden = BURDENS[advice.objective]
    if advice.limit and not advice.limit.met:
        return "No interval meets the limit. This one comes closest."
    if advice.limit and advice.limit.binds:
        return "Of the round intervals that meet the limit, no other is clearly better."
    if advice.interval is None:
        return f"No inspection interval clearly lowers the {burden}."
    if advice.keeps_today:
        return f"No other interval would lower the {burden} enough to be worth a change."
    if advice.gain and advice.gain.share < SLIGHT and advice.gain.over == "run_to_failure":
        other = BURDENS[OTHER_OBJECTIVE[advice.objective]]
        return f"Inspecting does little for the {burden}, so the {other} breaks the tie."
    return (
        f"No other round interval has clearly less expected {burden}, given how units differ and "
        "how sure the expert is."
    )


def _pace(setting: Setting, interval: float | None) -> str:
    return pace_sentence(setting, interval) if isinstance(setting, Study) else ""


def _actions(setting: Setting, interval: float | None) -> str:
    return action_sentence(setting, interval) if isinstance(setting, Study) else ""


def gain_sentence(setting: Setting, advice: Advice) -> str:
    """The gain over today, its plausible range, and the chance that it is a gain at all."""
    if (gain := advice.gain) is None:
        return ""
    baseline = uninspected(setting)
    if gain.over == "today" and setting.current_interval:
        baseline = f"today’s {task_name(advice)} {every(setting.current_interval, setting.clock)}"
    if not advice.at(setting.current_interval).meets_limit:
        baseline += ", which does not meet the limit"
    if gain.share < -SLIGHT:
        more = difference(-gain.a_year.expected, burden_unit(setting, advice))
        return f"Against {baseline}, expect {more} more {BURDENS[advice.objective]} a year."
    if gain.share < SLIGHT:
        same = f"the {BURDENS[advice.objective]} stays about the same"
        return f"Against {baseline}, {same}{_side_gain(setting, advice)}."
    unit, saved = burden_unit(setting, advice), gain.a_year
    what = difference(saved.expected, unit) + (" of downtime" if advice.objective != "cost" else "")
    priced = ""
    if advice.objective == "cost" and advice.downtime_cost:
        priced = f", {price_clause(setting, advice)}"
    if saved.low < 0 <= saved.high:
        plausible = (
            f"a loss of {difference(-saved.low)} to a saving of {difference(saved.high, unit)}"
        )
    else:
        plausible = f"{difference(saved.low)} to {difference(saved.high, unit)}"
    return (
        f"Against {baseline}, expect to save {what} a year ({whole_percent(gain.share)}){priced}. "
        f"The plausible range is {plausible}, and the chance of a gain is {chance(gain.chance)}."
        f"{_more_failures(setting, advice)}"
    )


def _more_failures(setting: Setting, advice: Advice) -> str:
    """A rise in failures that shows in the figures, but is too small for a caution of its own."""
    before, after = (
        significant(advice.at(interval).failures_a_year.expected, FAILURES)
        for interval in (setting.current_interval, advice.interval)
    )
    # What stands failed cannot fail again, so finding hidden failures sooner brings more of them.
    if after <= before or task_name(advice) == "test":
        return ""
    if any(text.startswith(FAILURES_RISE) for text in advice.cautions):
        return ""
    return f" Failures rise from {number(before)} to {number(after)} a year."


def _side_gain(setting: Setting, advice: Advice) -> str:
    """What the advice does for the other objective, where it does little for its own."""
    other = OTHER_OBJECTIVE[advice.objective]
    before, after = advice.at(setting.current_interval), advice.at(advice.interval)
    saved = before.burden(other).expected - after.burden(other).expected
    if saved <= 0:
        return ""
    size = difference(saved, setting.currency if other == "cost" else "h")
    share = whole_percent(saved / before.burden(other).expected)
    return f", but the {BURDENS[other]} should fall by {size} a year ({share})"


def window_sentence(setting: Setting, advice: Advice) -> str:
    """How early or late an inspection may be."""
    if advice.window is None or advice.interval is None:
        return ""
    (low, high), interval = advice.window, advice.interval
    unit = _window_unit(low, setting.clock)
    # Rounded inwards, so that the words promise no more than the curve does.
    early = unit.size * math.ceil(low / unit.size - TOLERANCE)
    late = unit.size * math.floor(high / unit.size + TOLERANCE)
    if setting.clock.kind == "operations":
        ends = [count(end, "operation") for end in (early, late)]
    else:
        ends = [count(round(end / unit.size), unit.name) for end in (early, late)]
    earlier, later = early < interval * (1 - TOLERANCE), late > interval * (1 + TOLERANCE)
    limit = f"{percent(WINDOW)} to the {BURDENS[advice.objective]}"
    if advice.limit and (advice.limit.binds or not advice.limit.met):
        return "Do not be late: a longer gap soon breaks the limit." if advice.limit.met else ""
    if not (earlier or later):
        return f"Keep closely to it: inspecting early or late soon adds {limit}."
    ceiling = (1 + WINDOW) * advice.at(interval).burden(advice.objective).expected
    longer = [each for each in advice.curve if (each.interval or math.inf) > interval]
    if all(
        each.meets_limit and each.burden(advice.objective).expected <= ceiling for each in longer
    ):
        start = ends[0] if earlier else length_text(interval, setting.clock)
        other = BURDENS[OTHER_OBJECTIVE[advice.objective]]
        return f"Any gap of {start} or more adds at most {limit}, though it may add to the {other}."
    if earlier and later:
        return (
            f"An inspection may be early or late: any gap from {ends[0].split()[0]} to "
            f"{ends[1]} adds at most {limit}."
        )
    if earlier:
        return f"Do not inspect late. A gap as short as {ends[0]} adds at most {limit}."
    return f"A gap as long as {ends[1]} between inspections adds at most {limit}."


def _window_unit(shortest: float, clock: Clock) -> TimeUnit:
    """The largest unit of which the window's start holds several, named in the singular."""
    if clock.kind == "operations":
        return TimeUnit("operation", max(1, 10 ** (math.floor(math.log10(shortest)) - 1)))
    units = (
        TimeUnit("year", clock.year),
        TimeUnit("month", clock.calendar_month),
        TimeUnit("week", clock.week),
        TimeUnit(day_name(clock), clock.day),
    )
    return next((unit for unit in units if shortest >= 4 * unit.size), TimeUnit("working hour", 1))


def basis(advice: Advice) -> str:
    """What the figures rest on, for a reader who has seen nothing else."""
    span = "in the long run" if advice.long_run else "until it is retired"
    return (
        f"Figures are for one component, {span}. They rest on an expert’s judgement of how it "
        "wears, fails and is repaired. Each plausible range has about eight chances in ten of "
        "holding the true figure, but cannot cover an answer that is simply wrong."
    )
