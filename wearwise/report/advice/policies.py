"""What goes with the interval: the study's own policy, a better one, and the kinds of task."""

import math
from collections import defaultdict

from wearwise.advice.policies import candidate_of
from wearwise.advice.results import Advice, Alternative, Outlook, Policy, Strategy
from wearwise.advice.sentences import instruction
from wearwise.documents import Block, Callout, Cell, KeyFigure, KeyFigures, Paragraph, Table
from wearwise.formatting import (
    calendar_time,
    clock_time,
    count,
    listing,
    number,
    percent,
    significant,
)
from wearwise.readback.policy_changes import policy_changes
from wearwise.report.advice.tables import option_name, policy_cells
from wearwise.report.advice.words import (
    Setting,
    burden_unit,
    extra_burden,
    length_text,
    most_downtime,
)
from wearwise.report.rounding import difference, yearly_columns
from wearwise.report.sections import Section
from wearwise.study.schema import Study

_SURE = 0.9


def better_policy(advice: Advice) -> Alternative | None:
    return next((each for each in advice.alternatives if each.policy), None)


def changes_of(study: Study, policy: Policy) -> list[str]:
    """All that adopting the policy would change, a sentence each."""
    return policy_changes(study, candidate_of(policy).applied_to(study))


def better_policy_note(setting: Setting, advice: Advice, better: Alternative) -> Callout:
    assert better.policy is not None
    sentences = [better.instruction]
    if isinstance(setting, Study):
        sentences += changes_of(setting, better.policy)
    elif better.outlook.interval is not None:
        sentences.append(better.policy.description)
    extra = extra_burden(advice, better.outlook)
    size = difference(abs(extra), burden_unit(setting, advice))
    what = size if advice.objective == "cost" else f"{size} of downtime"
    verb = "adds" if extra > 0 else "saves"
    sentences.append(f"Against the advice, that {verb} {what} a year.")
    return Callout(" ".join(sentences).strip(), "info", "The other policy")


def limit_note(setting: Setting, advice: Advice) -> list[Callout]:
    if (limit := advice.limit) is None:
        return []
    if not limit.met:
        return [Callout(limit.sentence, "danger", "The limit cannot be met")]
    title = "The limit decides" if limit.binds else "Within the limit"
    surer = _surer_choice(setting, advice) if isinstance(setting, Study) else ""
    return [Callout(f"{limit.sentence} {surer}".strip(), "info", title)]


def chosen_limit_note(setting: Setting, advice: Advice, chosen: Outlook) -> list[Callout]:
    """How an interval other than the advice stands against the limit."""
    if advice.limit is None or not isinstance(setting, Study):
        return []
    figures = []
    if hours := most_downtime(setting):
        limit = setting.max_unavailability or 0
        share = percent(limit * chosen.downtime_a_year.expected / hours)
        figures.append(f"an unavailability of {share}, against a limit of {percent(limit)}")
    if most := setting.max_failures_a_year:
        failures = count(chosen.failures_a_year.expected, "failure")
        figures.append(f"{failures} a year, against a limit of {number(most)}")
    text = f"This choice is expected to bring {listing(figures)}."
    if chosen.meets_limit:
        return [Callout(text, "info", "Within the limit")]
    return [Callout(text, "danger", "Over the limit")]


def _surer_choice(study: Study, advice: Advice) -> str:
    """The cheapest interval whose plausible range is within the limit, as a safety case wants."""
    hours, failures = most_downtime(study) or math.inf, study.max_failures_a_year or math.inf
    sure = [
        each
        for each in advice.curve[:-1]
        if each.downtime_a_year.high <= hours and each.failures_a_year.high <= failures
    ]
    if advice.at(advice.interval) in sure or advice.limit is None or advice.limit.chance >= _SURE:
        return ""
    if not sure:
        return "No interval meets it in nine readings of ten."
    cheapest = min(sure, key=lambda each: each.cost_a_year.expected)
    more = difference(max(extra_burden(advice, cheapest), 0), study.currency or "in cost")
    choice = instruction(study, cheapest.interval).partition(", and replace")[0]
    what = f"{choice[0].lower()}{choice[1:]}"
    return f"To meet it in nine readings of ten, {what}, for {more} more a year."


def action_sentence(study: Study, interval: float | None) -> str:
    """What is done about each finding, for a reader who has seen nothing else."""
    clauses = [
        f"{action} it if it is {listing(names, 'or')}"
        for action in ("repair", "replace")
        if (names := [f"“{state.name}”" for state in study.states if state.action == action])
    ]
    task = "a test" if study.hidden_failures else "an inspection"
    return f"At {task}, {', and '.join(clauses)}." if clauses and interval else ""


def pace_sentence(study: Study, interval: float | None) -> str:
    """The waits that differ from the interval, as lengths that a planner can enter."""
    if interval is None:
        return ""
    states = defaultdict(list)
    for state in study.states:
        if state.interval_factor != 1 and state.action != "replace":
            states[state.interval_factor].append(f"“{state.name}”")
    sentences = [
        f"After finding {listing(names, 'or')}, come back in {_length(factor * interval, study)}."
        for factor, names in states.items()
    ]
    if (first := study.first_interval_factor or study.states[0].interval_factor) != 1:
        sentences.insert(0, f"Leave a new component for {_length(first * interval, study)}.")
    return " ".join(sentences)


def task_section(study: Study, advice: Advice) -> list[Section]:
    """The answer to the question of RCM, with the P-F interval. None for an advice without it."""
    blocks: list[Block] = []
    if advice.strategies:
        blocks += [Paragraph(advice.strategy_sentence), strategies_table(study, advice)]
    if warning := advice.pf_interval:
        figures = [
            KeyFigure(
                "P-F interval",
                _rough(warning.typical.expected, study),
                f"From the start of “{warning.state}”",
            ),
            KeyFigure("For the quickest in ten", _rough(warning.shortest, study), "Or less"),
            KeyFigure(
                "Failures with no warning",
                percent(round(warning.unwarned, 3), 2),
                f"Left alone, they come before “{warning.state}”",
            ),
        ]
        blocks += [Paragraph(warning.sentence), KeyFigures(figures)]
    return [Section("task", "Which kind of task is best", blocks)] if blocks else []


def strategies_table(study: Study, advice: Advice) -> Table:
    rows: list[list[Cell]] = [
        [
            option_name(each.name, each.outlook),
            _what_to_do(each),
            *policy_cells(study, each.outlook, each.policy),
        ]
        for each in advice.strategies
    ]
    return Table(
        "Each kind of task at its best",
        ["Kind of task", "What to do", *yearly_columns(study.currency)],
        rows,
        note="These compare policies. The advice itself keeps to the policy that the expert gave.",
        highlight=[row for row, each in enumerate(advice.strategies) if each.best],
    )


def _what_to_do(strategy: Strategy) -> str:
    if strategy.kind != "run_to_failure":
        return strategy.instruction
    return "Never test." if strategy.outlook.hidden_a_year else "Replace it when it fails."


def _length(length: float, study: Study) -> str:
    if study.clock.kind == "operations":
        return length_text(round(length), study.clock)
    text = length_text(length, study.clock)
    return text if "hour" in text else f"{text} ({clock_time(length, study.clock, 5)})"


def _rough(length: float, study: Study) -> str:
    if study.clock.kind == "operations":
        return clock_time(max(round(significant(length, 2)), 1), study.clock)
    return calendar_time(length, study.clock).removeprefix("about ")
