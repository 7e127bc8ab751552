"""What the result rests on, and what is needed to repeat it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from wearwise import __version__
from wearwise.documents import Block, Bullets, Column, Facts, Heading, Table
from wearwise.formatting import count, exact, listing, money, percent
from wearwise.montecarlo.results import Detail, Result
from wearwise.readback.ageing_sentences import mean_stay
from wearwise.readback.options import option_sentences
from wearwise.readback.spreads import describe_spread
from wearwise.readback.wording import (
    describe_calendar,
    describe_levels,
    describe_rate,
    describe_time,
    describe_variation,
)
from wearwise.report.curves import intervals_of
from wearwise.report.terms import BURDENS, CAUSE_NAMES, length_in_full, with_unit
from wearwise.study import fingerprint
from wearwise.study.effects import DERIVED
from wearwise.study.forms import Draft
from wearwise.study.schema import Ageing, Operators, Repair, RepairRule, Rule, Study
from wearwise.study.structure import draft_of

MOST_RULES_SHOWN = 60
ACTIONS = {"none": "Leave it", "repair": "Repair it", "replace": "Replace it"}
SCHEDULES = {
    "restart": "The next inspection is due one interval after the last outage of any kind ends.",
    "calendar": "Inspections fall on fixed dates, whatever has happened in between.",
}
MODEL_LIMITS = (
    "A failure is noticed at once, and the component is replaced by a new one.",
    "Within a degradation state the failure rate is constant.",
    "Nothing wears or fails during an outage.",
    "Costs are not discounted, and a worn component has no value at the mission’s end.",
)


def assumptions(study: Study, whole: bool = False) -> list[Block]:
    """The study's settings and rules. Long lists of rules are cut short, unless `whole`."""
    tables = [table if whole else _abridged(table) for table in model_tables(study)]
    return [_setting(study), *tables, Heading("Taken for granted", 2), Bullets(MODEL_LIMITS)]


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
        "Further options": " ".join(option_sentences(study)),
    }
    return Facts([(label, value) for label, value in facts.items() if value])


def _states(study: Study) -> Table:
    rows = [
        [state.name, describe_rate(state.failure_rate, study.clock), ACTIONS[state.action]]
        for state in study.states
    ]
    columns = ["State", "Fails", "If found at an inspection"]
    if any(state.spread is not None for state in study.states):
        columns.append("Spread between like units")
        draft = draft_of(study)
        for row, state in zip(rows, study.states, strict=True):
            spread, mean = state.spread, mean_stay(draft, state.name)
            row.append("" if spread is None else describe_spread(spread, mean, study.clock))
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
    texts = {
        name: f"{time} (derived)" if name.startswith(DERIVED) else f"{name}: {time}"
        for name, time in times.items()
    }
    rows = [[rule.state, _conditions(rule), texts[rule.then]] for rule in study.ageing.rules]
    return Table("How fast it wears", ["State", "When", "Time to the next state"], rows)


def _outcome(rule: RepairRule) -> str:
    return "No change" if rule.outcome is None else f"The beginning of {rule.outcome}"


def _repairs(study: Study) -> Table:
    rows = [
        [rule.state, _conditions(rule), _outcome(rule), rule.then] for rule in study.repair.rules
    ]
    return Table("What a repair achieves", ["State", "When", "Outcome", "Likelihood"], rows)


def _outages(study: Study) -> Table:
    return Table(
        "Durations and costs",
        ["Outage", Column("Duration (h)", exact), Column(with_unit("Cost", study.currency), exact)],
        [[CAUSE_NAMES[cause], outage.duration, outage.cost] for cause, outage in study.actions],
        note="A repair or a preventive replacement adds to the inspection that leads to it.",
    )


def repetition(
    study: Study,
    result: Result,
    detail: Detail,
    origin: Sequence[tuple[str, str]],
    further_options: Sequence[str] = (),
    command: str = "report",
) -> Facts:
    """The settings behind a result. `origin` names its run and version, or its file."""
    intervals = intervals_of(result)
    options = f"--trials {result.trials} --seed {result.seed}"
    if command == "report":
        options = " ".join([options, *further_options, "--output report.pdf"])
    if not result.automatic:
        options = f"--intervals {_interval_option(intervals)} {options}"
    chosen = "found by the automatic search" if result.automatic else "as requested"
    bases: dict[str, Ageing | Repair] = {"Ageing": study.ageing, "Repair": study.repair}
    return Facts(
        [
            *origin,
            ("Study fingerprint", fingerprint(study)[:16]),
            ("Intervals", f"{len(intervals):,} for the model as written, {chosen}"),
            ("Histories", f"{result.trials:,} at each interval; {_over_time(detail)}"),
            ("Seed", str(result.seed)),
            *(
                (f"{name} operators", _operators(base.operators))
                for name, base in bases.items()
                if base.rules
            ),
            ("Software", f"Wearwise {__version__}, simulation engine {result.engine_version}"),
            ("Command", f"wearwise {command} STUDY {options}"),
        ]
    )


def _over_time(detail: Detail) -> str:
    return f"{count(detail.trials, 'history', 'histories')} for the charts over the mission"


def _interval_option(intervals: list[float]) -> str:
    steps = {f"{high - low:.12g}" for low, high in pairwise(intervals)}
    if len(intervals) > 2 and len(steps) == 1:
        return f"{intervals[0]:.12g}:{intervals[-1]:.12g}:{steps.pop()}"
    return '"{}"'.format("; ".join(f"{interval:.12g}" for interval in intervals))


def _operators(operators: Operators) -> str:
    precision = f"on {operators.samples:,} samples" if operators.samples else "exact"
    text = (
        f"AND by {operators.conjunction}, implication by {operators.implication}, aggregation by "
        f"{operators.aggregation}, defuzzified by {operators.defuzzifier} ({precision})"
    )
    return text.replace("_", " ")
