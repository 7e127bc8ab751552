"""An asset's plan as the decision on a report's first page."""

import math

from wearwise.advice.curves import LEAST_GAIN
from wearwise.assets.packages import age_limits, how_often, packages_of, plan_text
from wearwise.assets.results import AssetAdvice, PlanOutlook, Saving
from wearwise.assets.schema import Asset
from wearwise.documents import Callout, KeyFigure, KeyFigures
from wearwise.formatting import count, listing, number, percent
from wearwise.report.advice.decision import SLIGHT
from wearwise.report.advice.words import burden_unit, key_figures
from wearwise.report.decision import Decision
from wearwise.report.rounding import amount, chance, difference, whole_percent
from wearwise.report.terms import BURDENS

_LONGEST_HEADLINE = 140
_BASELINES = {
    "today": "today’s inspections",
    "alone": "planning each mode alone",
    "run_to_failure": "running to failure",
}


def decision_of(asset: Asset, advice: AssetAdvice, chosen: PlanOutlook | None = None) -> Decision:
    """What page one says. `chosen` is a plan that a manager took instead of the advised one."""
    plan, burden = chosen or advice.plan, BURDENS[advice.objective]
    savings = [saving_sentence(asset, advice, each) for each in advice.savings]
    if advice.compared("today") is None:
        savings.append(_unknown_today(asset))
    elif advice.savings[-1].over == "run_to_failure":
        savings.pop()  # It stays in the table of plans.
    savings.append(_price_of_windows(asset, advice))
    fitting = " that fits the shutdown windows" if asset.windows else ""
    if chosen:
        extra = chosen.burden(advice.objective).expected
        extra -= advice.plan.burden(advice.objective).expected
        size = difference(abs(extra), burden_unit(asset, advice))
        advised = plan_sentence(asset, advice.plan)
        reason = f"A manager chose this instead of the advice, which was: {advised}."
        savings = [f"Its expected {burden} is {size} a year {'higher' if extra > 0 else 'lower'}."]
    elif not plan.meets_limit:
        reason = f"No plan{fitting} meets the studies’ limits. This one comes nearest."
    elif plan.interval is None:
        reason = f"No plan of inspections{fitting} clearly lowers the {burden}."
    elif advice.keeps_today:
        reason = f"This is today’s plan. {_why_no_change(asset, advice)}"
    else:
        bounds = ["fit the shutdown windows"] * bool(asset.windows)
        bounds += ["meet the studies’ limits"] * bool(_limited(asset))
        reason = (
            f"Of the plans that {listing(bounds) or 'a planner can enter'}, this has the least "
            f"expected {burden}, given how units differ and how sure the experts are."
        )
    cautions = [Callout(text, "warning") for text in advice.cautions]
    if not plan.fits_windows:
        cautions.append(Callout("This plan does not fit the shutdown windows.", "danger"))
    return Decision(
        headline=headline_of(asset, plan),
        reason=reason,
        savings=tuple(filter(None, savings)),
        figures=KeyFigures([*key_figures(asset, advice, plan), *_own_figures(asset, plan)]),
        cautions=(
            *_records(asset),
            *_limits(asset, advice, plan),
            *_left_out(asset, plan),
            *cautions,
        ),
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
    packages, aged = packages_of(asset, plan.interval, plan.every), len(age_limits(asset))
    ageing = f", and replace {count(aged, 'part')} by age" if aged else ""
    if not packages:
        return f"Inspect nothing{ageing}"
    modes = count(sum(map(bool, plan.every)), "mode")
    if len(packages) == 1:
        return f"Inspect {modes} together {how_often(asset, packages[0].interval)}{ageing}"
    often = listing([how_often(asset, each.interval) for each in packages])
    return f"Inspect {modes} in {len(packages)} packages: {often}{ageing}"


def saving_sentence(asset: Asset, advice: AssetAdvice, saving: Saving) -> str:
    """The saving, its plausible range, and the chance that it is a saving at all."""
    against, burden = f"Against {_BASELINES[saving.over]}", BURDENS[advice.objective]
    if abs(saving.share) < SLIGHT:
        return f"{against}, the {burden} stays about the same."
    if (other := advice.compared(saving.over)) and not other.meets_limit:
        against += " (over a limit)"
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


def basis(asset: Asset, advice: AssetAdvice) -> str:
    """What the figures rest on, for a reader who has seen nothing else."""
    span = "in the long run" if advice.long_run else "until it is retired"
    records = ", and on the records named above" if _records(asset) else ""
    return (
        "This plan takes the place of each study’s own advice, which leaves out the stop and the "
        f"other modes. Figures are for one asset, {span}. They rest on experts’ judgement of how "
        f"each part wears, fails and is repaired{records}. Each plausible range has about eight "
        "chances in ten of holding the true figure, but cannot cover an answer that is wrong."
    )


def _why_no_change(asset: Asset, advice: AssetAdvice) -> str:
    burden = BURDENS[advice.objective]
    share = -min(each.extra for each in advice.plans if each.meets_limit and each.fits_windows)
    if share < 0.005:
        return f"No other clearly lowers the {burden}."
    saved = share * advice.plan.burden(advice.objective).expected
    return (
        f"The best other plan would lower the {burden} by only "
        f"{difference(saved, burden_unit(asset, advice))} a year ({percent(share, 2)}), and a "
        f"change is advised only for a clear gain of over {percent(LEAST_GAIN)}."
    )


def _records(asset: Asset) -> list[Callout]:
    """The modes whose experts' answers have been moved by inspection records."""
    sentences = [
        f"{name}: {listing(dict.fromkeys(sources))}."
        for name, mode in zip(asset.labels, asset.modes, strict=True)
        if (sources := [state.learnt.source for state in mode.study.states if state.learnt])
    ]
    return [Callout(" ".join(sentences), "info", "Learnt from records")] if sentences else []


def _price_of_windows(asset: Asset, advice: AssetAdvice) -> str:
    if (free := advice.compared("without_windows")) is None:
        return ""
    stopping = how_often(asset, min(filter(None, free.intervals), default=asset.mission))
    if free.meets_limit and not advice.plan.meets_limit:
        return f"Without the windows, a plan that stops {stopping} would meet the limits."
    own, other = (each.burden(advice.objective).expected for each in (advice.plan, free))
    if other >= own:
        return ""
    size = difference(own - other, burden_unit(asset, advice))
    return f"Without the windows, a plan that stops {stopping} would save a further {size} a year."


def _limited(asset: Asset) -> list[int]:
    studies = enumerate(mode.study for mode in asset.modes)
    return [n for n, study in studies if study.max_unavailability or study.max_failures_a_year]


def _limits(asset: Asset, advice: AssetAdvice, plan: PlanOutlook) -> list[Callout]:
    """Each limit beside what the plan brings, and what keeping to them costs."""
    sentences, clock = [], asset.clock
    for position in _limited(asset):
        name, study, own = asset.labels[position], asset.modes[position].study, plan.modes[position]
        if limit := study.max_unavailability:
            reached = percent((own.downtime + own.hidden) * clock.hour / clock.year, 2)
            sentences.append(f"{name}: {reached} unavailable, against a limit of {percent(limit)}.")
        if limit := study.max_failures_a_year:
            reached = number(own.failures, 2)
            sentences.append(
                f"{name}: {reached} failures a year, against a limit of {number(limit)}."
            )
    if not sentences:
        return []
    if not plan.meets_limit:
        return [Callout(" ".join(sentences), "danger", "Over a limit")]
    burdens = [
        each.burden(advice.objective).expected for each in advice.plans if not each.meets_limit
    ]
    if (price := plan.burden(advice.objective).expected - min(burdens, default=math.inf)) > 0:
        size = difference(price, burden_unit(asset, advice))
        sentences.append(f"Keeping to that adds at least {size} a year.")
    return [Callout(" ".join(sentences), "info", "Within the limits")]


def _left_out(asset: Asset, plan: PlanOutlook) -> list[Callout]:
    """The modes that the plan never inspects. Hidden ones then stay failed, which is graver."""
    never = [
        (name, mode)
        for name, mode, n in zip(asset.labels, asset.modes, plan.every, strict=True)
        if not n
    ]
    notes = []
    if names := [name for name, mode in never if mode.study.hidden_failures]:
        text = (
            "Its failures are hidden, so it will stay failed. If that matters, give its study a "
            "highest unavailability, or plan for the least cost with a price on its downtime."
        )
        notes.append(Callout(text, "danger", f"Never tested: {listing(names)}"))
    if names := [name for name, mode in never if not mode.study.hidden_failures]:
        text = (
            "Only cost and downtime are weighed. Safety, the law or a warranty may call for more."
        )
        notes.append(Callout(text, "warning", f"Never inspected: {listing(names)}"))
    return notes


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
