"""An asset's plan as the decision on a report's first page."""

from wearwise.assets.packages import how_often, is_nested, packages_of, plan_text
from wearwise.assets.results import AssetAdvice, PlanOutlook, Saving
from wearwise.assets.schema import Asset
from wearwise.documents import Callout, KeyFigure, KeyFigures
from wearwise.formatting import count, listing, number
from wearwise.report.advice.decision import SLIGHT
from wearwise.report.advice.words import burden_unit, key_figures
from wearwise.report.decision import BEFORE_INSPECTIONS_STOP, Decision
from wearwise.report.rounding import amount, chance, difference, whole_percent
from wearwise.report.terms import BURDENS

_LONGEST_HEADLINE = 130
_BASELINES = {
    "today": "today’s inspections",
    "alone": "planning each mode alone, with stops of its own",
    "run_to_failure": "running to failure",
}


def decision_of(asset: Asset, advice: AssetAdvice, chosen: PlanOutlook | None = None) -> Decision:
    """What page one says. `chosen` is a plan that a manager took instead of the advised one."""
    plan, burden = chosen or advice.plan, BURDENS[advice.objective]
    savings = [saving_sentence(asset, advice, each) for each in advice.savings]
    if advice.compared("today") is None:
        savings.append(_unknown_today(asset))
    elif advice.savings[:1] and advice.savings[-1].over == "run_to_failure":
        savings.pop()  # It stays in the table of plans.
    if chosen:
        extra = chosen.burden(advice.objective).expected
        extra -= advice.plan.burden(advice.objective).expected
        size = difference(abs(extra), burden_unit(asset, advice))
        advised = plan_sentence(asset, advice.plan)
        reason = f"A manager chose this instead of the advice, which was: {advised}."
        savings = [f"Its expected {burden} is {size} a year {'higher' if extra > 0 else 'lower'}."]
    elif plan.interval is None:
        reason = f"No plan of inspections clearly lowers the {burden}."
    elif advice.keeps_today:
        reason = f"This is today’s plan. No other lowers the {burden} enough to be worth a change."
    else:
        within = " that fit the shutdown windows" if asset.windows else ""
        reason = (
            f"Of the round plans{within}, this has the least expected {burden}, given how units "
            "differ and how sure the experts are."
        )
    cautions = [Callout(text, "warning") for text in advice.cautions]
    return Decision(
        headline=headline_of(asset, plan),
        reason=reason,
        savings=tuple(filter(None, savings)),
        figures=KeyFigures([*key_figures(asset, advice, plan), *_own_figures(asset, plan)]),
        cautions=(*cautions, *([BEFORE_INSPECTIONS_STOP] if 0 in plan.every else [])),
        trade_off=None,
    )


def plan_sentence(asset: Asset, plan: PlanOutlook) -> str:
    """The whole plan, to stand after a colon."""
    text = plan_text(asset, plan.interval, plan.every)
    return text[0].lower() + text[1:]


def headline_of(asset: Asset, plan: PlanOutlook) -> str:
    """The whole plan if that is short, and otherwise how often the asset stops."""
    text = plan_text(asset, plan.interval, plan.every)
    if len(text) <= _LONGEST_HEADLINE:
        return text
    first, *rarer = packages_of(asset, plan.interval, plan.every)
    often = [how_often(asset, each.interval) for each in rarer]
    text = f"Stop {how_often(asset, first.interval)}"
    if not rarer:
        return f"{text}, to inspect {count(len(first.modes), 'mode')}"
    if is_nested(plan.every):
        return f"{text}, and inspect more {listing(often)}"
    return f"{text}, and also {listing(often)}"


def saving_sentence(asset: Asset, advice: AssetAdvice, saving: Saving) -> str:
    """The saving, its plausible range, and the chance that it is a saving at all."""
    against, burden = f"Against {_BASELINES[saving.over]}", BURDENS[advice.objective]
    if abs(saving.share) < SLIGHT:
        return f"{against}, the {burden} stays about the same."
    unit, saved = burden_unit(asset, advice), saving.a_year
    size = difference(abs(saved.expected), unit) + (" of downtime" if burden != "cost" else "")
    if saving.share < 0:
        return f"{against}, expect to lose {size} a year ({whole_percent(-saving.share)})."
    low = difference(saved.low) if saved.low >= 0 else f"a loss of {difference(-saved.low)}"
    return (
        f"{against}, expect to save {size} a year ({whole_percent(saving.share)}). The plausible "
        f"range is {low} to {difference(saved.high, unit)}, and the chance of a gain is "
        f"{chance(saving.chance)}."
    )


def basis(advice: AssetAdvice) -> str:
    """What the figures rest on, for a reader who has seen nothing else."""
    span = "in the long run" if advice.long_run else "until it is retired"
    return (
        f"Figures are for one asset, {span}. They rest on experts’ judgement of how each part "
        "wears, fails and is repaired. Each plausible range has about eight chances in ten of "
        "holding the true figure, but cannot cover an answer that is simply wrong."
    )


def _own_figures(asset: Asset, plan: PlanOutlook) -> list[KeyFigure]:
    if any(mode.study.hidden_failures for mode in asset.modes):
        hidden = amount(sum(mode.hidden for mode in plan.modes), "h")
        return [KeyFigure("Failed unnoticed, a year", hidden, "The asset runs meanwhile")]
    return [KeyFigure("Planned stops a year", number(plan.stops.inspections, 2))]


def _unknown_today(asset: Asset) -> str:
    unknown = [
        name for name, mode in zip(asset.labels, asset.modes, strict=True) if mode.today is None
    ]
    if len(unknown) == len(asset.modes):
        return ""
    return f"There is no comparison with today, as no interval is given for {listing(unknown)}."
