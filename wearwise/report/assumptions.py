"""What the result rests on: the study's settings and rules."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from wearwise.documents import Block, Bullets, Cell, Column, Facts, Heading, Table
from wearwise.formatting import exact, listing, money, number, percent, with_unit
from wearwise.readback.ageing_sentences import mean_stay
from wearwise.readback.options import option_sentences
from wearwise.readback.spreads import describe_spread
from wearwise.readback.wording import (
    describe_calendar,
    describe_levels,
    describe_rate,
    describe_time,
    describe_variation,
    outage_length,
)
from wearwise.report.terms import BURDENS, CAUSE_NAMES, length_in_full
from wearwise.study.effects import DERIVED
from wearwise.study.forms import Draft
from wearwise.study.outages import outages_in_use
from wearwise.study.pools import describe_pool
from wearwise.study.schema import (
    Outage,
    RepairRule,
    Rule,
    Study,
    Variable,
)
from wearwise.study.structure import draft_of

AnyRule = TypeVar("AnyRule", bound=Rule)

MOST_RULES_SHOWN = 60
ACTIONS = {"none": "Leave it", "repair": "Repair it", "replace": "Replace it"}
SCHEDULES = {
    "restart": "The next inspection is due one interval after the last outage of any kind ends.",
    "calendar": "Inspections fall on fixed dates, whatever has happened in between.",
}


def assumptions(study: Study, whole: bool = False) -> list[Block]:
    """The study's settings and rules. Long lists of rules are cut short, unless `whole`."""
    tables = [table if whole else _abridged(table) for table in model_tables(study)]
    limits = Bullets(_model_limits(study))
    return [_setting(study), *tables, Heading("Taken for granted", 2), limits]


def main_inputs(study: Study) -> list[Block]:
    """The settings, the states and the outages: the study without its rules."""
    return [_setting(study), _states(study), _outages(study)]


def model_tables(study: Study) -> list[Table]:
    tables = [_states(study), _factors(study), _ageing(study), _repairs(study), _outages(study)]
    return [table for table in tables if table.rows]


def _abridged(table: Table) -> Table:
    if len(table.rows) <= MOST_RULES_SHOWN:
        return table
    note = f"The first {MOST_RULES_SHOWN} of {len(table.rows):,}. The workbook has them all."
    return replace(table, rows=table.rows[:MOST_RULES_SHOWN], note=note)


def _setting(study: Study) -> Facts:
    today, limit = study.current_interval, study.replace_after_repairs
    price, miss = study.downtime_cost, study.miss_probability
    facts = {
        "Component": study.component,
        "Description": study.description,
        "Aim": f"The least {BURDENS[study.objective]}",
        "Mission": f"{length_in_full(study.mission, study.clock)}, starting from new",
        "Working calendar": describe_calendar(study.clock),
        "Schedule": SCHEDULES[study.schedule],
        "Interval used today": length_in_full(today, study.clock) if today else "Not given",
        "An hour of downtime": money(price, study.currency, 12) if price else "Not priced",
        "Repairs before replacing": "" if limit is None else f"At most {limit}",
        "Inspections that miss wear": percent(miss) if miss else "",
        "Scatter": "Each component wears at its own pace" if study.ageing.scatter else "",
        "Further answers": " ".join(option_sentences(study)),
        "Experts": describe_pool(study),
    }
    return Facts([(label, value) for label, value in facts.items() if value])


def _states(study: Study) -> Table:
    rows = [
        [state.name, describe_rate(state.failure_rate, study.clock), ACTIONS[state.action]]
        for state in study.states
    ]
    columns = ["State", "Fails", "If found at an inspection"]
    if any(state.spread is not None for state in study.states[:-1]):
        columns.append("Spread between like units")
        draft = draft_of(study)
        for row, state in zip(rows, study.states, strict=True):
            spread, mean = state.spread, mean_stay(draft, state.name)
            is_left = state is not study.states[-1]
            row.append(
                "" if spread is None or not is_left else describe_spread(spread, mean, study.clock)
            )
    return Table("Degradation states", columns, rows)


def _factors(study: Study) -> Table:
    drafts = [Draft(factor.model_dump()) for factor in (*study.factors, *study.repair.factors)]
    rows = [
        [
            draft["name"],
            f"It {describe_variation(draft, study.clock)}.",
            "\n".join(describe_levels(draft)),
        ]
        for draft in drafts
    ]
    return Table("Influencing factors", ["Factor", "How it varies", "Its levels"], rows)


def _conditions(rule: Rule) -> str:
    return listing(f"{name} is {level}" for name, level in rule.conditions.items()) or "Always"


def _ageing(study: Study) -> Table:
    times = {name: describe_time(time, study.clock) for name, time in study.ageing.sets.items()}
    rows = [
        [rule.state, _conditions(rule), _named_time(rule.then, times[rule.then])]
        for rule in _in_order(study.ageing.rules, study, study.factors)
    ]
    return Table("How fast it wears", ["State", "When", "Time to the next state"], rows)


def _named_time(name: str, time: str) -> str:
    if name.startswith(DERIVED):
        return f"{time} (derived)"
    return time if time.replace("working ", "").startswith(name) else f"{name}: {time}"


def _in_order(rules: Sequence[AnyRule], study: Study, factors: Sequence[Variable]) -> list[AnyRule]:
    """By state and then by level, as a grid is read, whenever each was answered."""
    states = {state.name: place for place, state in enumerate(study.states)}
    levels = {f.name: {level: place for place, level in enumerate(f.sets)} for f in factors}

    def place(rule: Rule) -> list[int]:
        conditions = (own.get(rule.conditions.get(name, ""), -1) for name, own in levels.items())
        return [states[rule.state], *conditions]

    return sorted(rules, key=place)


def _outcome(rule: RepairRule) -> str:
    return "No change" if rule.outcome is None else f"The beginning of {rule.outcome}"


def _repairs(study: Study) -> Table:
    rows = [
        [rule.state, _conditions(rule), _outcome(rule), rule.then]
        for rule in _in_order(study.repair.rules, study, study.repair.factors)
    ]
    return Table("What a repair achieves", ["State", "When", "Outcome", "Likelihood"], rows)


def _outages(study: Study) -> Table:
    in_use = outages_in_use(draft_of(study))
    rows: list[list[Cell]] = [
        [CAUSE_NAMES[cause], outage.duration, outage.cost, _doubt(outage, study.currency)]
        for cause, outage in study.actions
        if cause in in_use or outage.duration or outage.cost
    ]
    usual = study.actions.repair
    rows += [
        [
            f"Repair when “{state.name}”",
            usual.duration if state.repair_duration is None else state.repair_duration,
            usual.cost if state.repair_cost is None else state.repair_cost,
            "",
        ]
        for state in study.states
        if (state.repair_duration, state.repair_cost) != (None, None)
    ]
    columns: list[Column | str] = [
        "Outage",
        Column("Duration (h)", partial(number, figures=4)),
        Column(with_unit("Cost", study.currency), exact),
        "Bounds given",
    ]
    width = 4 if any(row[3] for row in rows) else 3
    return Table(
        "Durations and costs",
        columns[:width],
        [row[:width] for row in rows],
        note="A repair or a preventive replacement adds to the inspection that leads to it.",
    )


def _doubt(outage: Outage, currency: str) -> str:
    def between(low: float | None, high: float | None, write: Callable[[float], str]) -> str:
        if low is None:
            return "" if high is None else f"at most {write(high)}"
        return f"at least {write(low)}" if high is None else f"{write(low)} to {write(high)}"

    time = between(outage.duration_low, outage.duration_high, outage_length)
    cost = between(outage.cost_low, outage.cost_high, lambda cost: money(cost, currency, 12))
    return "; ".join(filter(None, [time, cost]))


def _model_limits(study: Study) -> list[str]:
    noticed = (
        "at the next inspection or planned replacement" if study.hidden_failures else "at once"
    )
    discounting = "" if study.discount_rate else "Costs are not discounted. "
    return [
        f"A failure is noticed {noticed}, and the component is replaced by a new one.",
        "Within a degradation state the failure rate is constant.",
        "Nothing wears or fails during an outage.",
        f"{discounting}A worn component has no value at the mission’s end.",
    ]
