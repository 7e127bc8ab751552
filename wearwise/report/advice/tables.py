"""The advice's tables."""

from wearwise.advice.policies import experts_policy
from wearwise.advice.results import Advice, Alternative, Outlook, Policy
from wearwise.documents import Cell, Column, Table
from wearwise.formatting import exact, percent, significant, with_unit
from wearwise.report.advice.words import (
    STAYS_FAILED,
    Setting,
    burden_unit,
    choice_name,
    extra_burden,
    length_text,
    price_clause,
    stays_failed,
)
from wearwise.report.rounding import AMOUNT, FAILURES, difference, yearly_columns
from wearwise.report.terms import BURDENS, uninspected, year_note
from wearwise.study.schema import Study

ROLES = {
    "advised": "The advice",
    "today": "Today",
    "shorter": "More often",
    "longer": "Less often",
    "better_policy": "The other policy",
}
_WITHOUT_INSPECTIONS = {
    "running to failure": "Run to failure",
    "relying on the age limit": "Rely on the age limit",
    "never testing": "Never test",
}
_LONGEST_NAME = 40


def alternatives_table(setting: Setting, advice: Advice, approved: Outlook | None = None) -> Table:
    """The advice beside the choices that a planner could enter instead, and a manager's own."""
    rows: list[list[Cell]] = [
        [
            option_name(_role(setting, advice, each), each.outlook),
            _how_often(setting, each.outlook, each.policy),
            _against(advice, each),
            *policy_cells(setting, each.outlook, each.policy),
        ]
        for each in advice.alternatives
    ]
    emphasised = [row for row, each in enumerate(advice.alternatives) if each.role == "advised"]
    if approved:
        emphasised = [0]
        name, extra = option_name("Approved", approved), extra_burden(advice, approved)
        cells = policy_cells(setting, approved, None)
        rows.insert(0, [name, _how_often(setting, approved, None), extra, *cells])
    heading = with_unit(f"Extra {BURDENS[advice.objective]} a year", burden_unit(setting, advice))
    return Table(
        "The alternatives",
        ["Option", "Interval", Column(heading, difference), *yearly_columns(setting.currency)],
        rows,
        note=_note(setting, advice),
        highlight=emphasised,
    )


def figures_table(setting: Setting, advice: Advice, outlook: Outlook | None = None) -> Table:
    """The yearly figures of the advice, or of `outlook`, as numbers rounded as on the page."""
    shown = outlook or advice
    estimates = (shown.cost_a_year, shown.downtime_a_year, shown.failures_a_year)
    rows: list[list[Cell]] = [
        [
            column.heading,
            *(significant(value, figures) for value in (each.expected, each.low, each.high)),
        ]
        for column, each, figures in zip(
            yearly_columns(setting.currency), estimates, (AMOUNT, AMOUNT, FAILURES), strict=True
        )
    ]
    if hidden := (outlook or advice.at(advice.interval)).hidden_a_year:
        ends = (significant(value, AMOUNT) for value in (hidden.expected, hidden.low, hidden.high))
        rows.insert(2, ["Of that, failed and unnoticed (h)", *ends])
    columns = ["Figure", "Expected", "Plausibly from", "Plausibly up to"]
    return Table("What to expect", columns, rows, _note(setting, advice))


def groups_table(setting: Setting, advice: Advice) -> Table:
    """The advice for each group of a fleet whose units work in different conditions."""
    rows: list[list[Cell]] = [
        [
            group.name,
            group.share,
            choice_name(group.advice.interval, setting.clock),
            *expected_cells(group.advice.at(group.advice.interval)),
        ]
        for group in advice.groups
    ]
    return Table(
        "If each group of units can have its own interval",
        ["Group", Column("Share of units", percent), "Inspect", *yearly_columns(setting.currency)],
        rows,
        note="The advice above is the best single interval for the whole fleet.",
    )


def curve_table(setting: Setting, advice: Advice) -> Table:
    """Every interval tried, with the plausible range of each figure."""
    columns: list[Column | str] = ["Inspect", Column(f"Interval ({setting.clock.unit})", _interval)]
    for column in yearly_columns(setting.currency):
        ends = (Column(f"{column.heading}, {end}", column.format) for end in ("low", "high"))
        columns += [column, *ends]
    rows: list[list[Cell]] = [
        [
            option_name(choice_name(each.interval, setting.clock), each),
            each.interval,
            *(
                value
                for estimate in (each.cost_a_year, each.downtime_a_year, each.failures_a_year)
                for value in (estimate.expected, estimate.low, estimate.high)
            ),
        ]
        for each in advice.curve
    ]
    note = f"Low and high bound the plausible range. {_note(setting, advice)}"
    advised = advice.curve.index(advice.at(advice.interval))
    return Table("Every interval tried", columns, rows, note, highlight=[advised])


def expected_cells(outlook: Outlook) -> list[Cell]:
    """To stand under `yearly_columns`."""
    estimates = (outlook.cost_a_year, outlook.downtime_a_year, outlook.failures_a_year)
    return [estimate.expected for estimate in estimates]


def policy_cells(setting: Setting, outlook: Outlook, policy: Policy | None) -> list[Cell]:
    """As `expected_cells`, but with no count of failures for a component that stays failed."""
    cells = expected_cells(outlook)
    return [*cells[:-1], STAYS_FAILED] if stays_failed(setting, outlook, policy) else cells


def _interval(interval: float) -> str:
    return exact(round(interval, 1))


def option_name(name: str, outlook: Outlook) -> str:
    return name if outlook.meets_limit else f"{name} (over the limit)"


def _role(setting: Setting, advice: Advice, alternative: Alternative) -> str:
    if policy := alternative.policy:
        # The description leaves out what the policy drops, so it can name only a plain study's.
        own = experts_policy(setting) if isinstance(setting, Study) else None
        drops = own and (own.age or own.factors or own.first_factor)
        is_brief = len(policy.description) <= _LONGEST_NAME and alternative.outlook.interval
        return policy.description[:-1] if is_brief and not drops else ROLES["better_policy"]
    if alternative.role == "run_to_failure":
        return _WITHOUT_INSPECTIONS[uninspected(setting)]
    as_today = alternative.role == "advised" and advice.keeps_today
    return ROLES[alternative.role] + (", as today" if as_today else "")


def _how_often(setting: Setting, outlook: Outlook, policy: Policy | None) -> str:
    interval = outlook.interval
    if interval is None and policy and policy.replace_at_age:
        return f"Replace after {length_text(policy.replace_at_age, setting.clock)}"
    if interval is None and outlook.hidden_a_year:
        return "No tests"
    return choice_name(interval, setting.clock).replace(" working hours)", " h)")


def _against(advice: Advice, alternative: Alternative) -> float | None:
    if alternative.role == "advised":
        return None
    return 0 if abs(alternative.extra) < 0.005 else extra_burden(advice, alternative.outlook)


def _note(setting: Setting, advice: Advice) -> str:
    priced = (
        f"are {price_clause(setting, advice)}" if advice.downtime_cost else "leave out lost output"
    )
    if isinstance(setting, Study) and setting.discount_rate:
        priced += f", and are discounted at {percent(setting.discount_rate)} a year"
    return f"Costs {priced}. {year_note(setting.clock)}"
