"""What an asset's plan assumes, and what should be known before it is followed."""

from collections.abc import Iterator, Sequence
from itertools import compress

from wearwise.advice.assumptions import answers_assumed
from wearwise.advice.assumptions import cautions_of as study_cautions
from wearwise.advice.footing import SLACK
from wearwise.assets.curves import ModeCurve
from wearwise.assets.packages import how_often, packages_of
from wearwise.assets.results import PlanOutlook
from wearwise.assets.schema import Asset
from wearwise.assets.trials import FEWEST_LIVES, AssetTrials, Sample
from wearwise.assets.windows import overrun_chance, window_hours
from wearwise.formatting import calendar_time, listing, number, percent
from wearwise.report.rounding import chance
from wearwise.study import Study
from wearwise.text import quoted

_MORE_FAILURES = 1.1


def assumptions_of(trials: AssetTrials) -> tuple[str, ...]:
    asset = trials.asset
    horizon = (
        "The asset stays in service, so the figures are for the long run."
        if asset.long_run
        else f"The asset is retired after {calendar_time(asset.mission, asset.clock)}, and is new "
        "at the start. The plan does not hold if it stays in service longer."
    )
    discounted = (
        f"Costs are discounted at {percent(asset.yearly_discount)} a year, from a new asset. The "
        "cost a year is the steady yearly sum that has the same present value."
    )
    modes = [trials.mode(position) for position in range(len(asset.modes))]
    return (
        *_by_mode(asset, [answers_assumed(mode.study, mode.fleet) for mode in modes]),
        "The doubt about one study is independent of that about another. If one hopeful expert "
        "answered them all, the true ranges are wider.",
        f"Each stop may fall up to {percent(SLACK)} of the shortest interval early or late.",
        horizon,
        *([discounted] if asset.yearly_discount else []),
        *_by_mode(asset, [list(_treatment(asset, mode.study)) for mode in asset.modes]),
    )


def cautions_of(
    trials: AssetTrials,
    sample: Sample,
    curves: Sequence[ModeCurve],
    plans: Sequence[PlanOutlook],
) -> tuple[str, ...]:
    """`plans` begins with the advised one."""
    asset, advised = trials.asset, plans[0]
    baseline = next(each for each in plans if each.role in ("today", "run_to_failure"))
    own = []
    for position, interval in enumerate(advised.intervals):
        doubted = trials.mode(position)
        own.append(list(study_cautions(doubted.study, doubted.fleet)))
        if interval and interval <= curves[position].intervals[0] * 1.1:
            own[-1].append(
                "Its interval is the shortest tried, so monitoring all the time may be better "
                "still. Check that an inspection’s duration and cost are complete."
            )
    lives = sample.horizon / trials.life(range(len(asset.modes)))
    cut = (
        f"The figures cover only about {number(lives / 2, 1)} lives of the slowest mode, so its "
        "share may be too low."
    )
    return (
        *_by_mode(asset, own),
        *_window_cautions(asset, plans),
        *([cut] if asset.long_run and lives < FEWEST_LIVES * 0.99 else []),
        *_more_failures(asset, advised, baseline),
    )


def _more_failures(asset: Asset, advised: PlanOutlook, baseline: PlanOutlook) -> Iterator[str]:
    """Hidden ones are left out: what stands failed cannot fail again, so testing brings more."""
    shows = [not mode.study.hidden_failures for mode in asset.modes]
    more, before = (
        sum(mode.failures for mode in compress(plan.modes, shows)) for plan in (advised, baseline)
    )
    if more > _MORE_FAILURES * before:
        yield (
            f"Failures that stop the asset are expected to rise, from {number(before, 2)} to "
            f"{number(more, 2)} a year. The plan weighs only their cost and downtime, not safety "
            "or the law."
        )


def _treatment(asset: Asset, study: Study) -> Iterator[str]:
    """How the asset treats a study's own settings, where that is not as the study does."""
    if study.first_interval_factor or any(state.interval_factor != 1 for state in study.states):
        yield "Its study inspects sooner or later by the state seen. That does not apply here."
    if study.replace_at_age:
        yield (
            f"Its part is replaced when {calendar_time(study.replace_at_age, asset.clock)} old, "
            "in an outage of its own, to which the stop’s time and cost are not added."
        )
    if study.hidden_failures:
        yield "Its failures do not stop the asset. Its time spent failed is priced by its study."
    if study.max_unavailability or study.max_failures_a_year:
        yield "Its study’s limit applies to this mode’s own downtime and failures."


def _window_cautions(asset: Asset, plans: Sequence[PlanOutlook]) -> Iterator[str]:
    advised = plans[0]
    room = max((each.duration or float("inf") for each in asset.windows), default=float("inf"))
    for label, mode in zip(asset.labels, asset.modes, strict=True):
        if (hours := asset.stop.duration + mode.study.actions.inspection.duration) > room:
            yield (
                f"{quoted(label)} cannot be inspected: that takes {number(hours)} h with the stop, "
                f"and the longest shutdown window has {number(room)} h."
            )
    for package in packages_of(asset, advised.interval, advised.every):
        window = window_hours(asset, package.interval)
        if package.most_hours > window:
            share = overrun_chance(asset, advised, package.due, window)
            yield (
                f"The inspections {how_often(asset, package.interval)} fit a window of "
                f"{number(window)} h. In {chance(share)} of such stops, the work that they find "
                f"takes longer: up to {number(package.most_hours)} h."
            )
    for today in (each for each in plans if each.role == "today"):
        if not today.fits_windows:
            yield "Today’s inspections do not fit the shutdown windows, so they cannot be advised."


def _by_mode(asset: Asset, sentences: Sequence[Sequence[str]]) -> list[str]:
    """Each sentence once, after the names of the modes that it is about, unless that is all."""
    about: dict[str, list[str]] = {}
    for label, own in zip(asset.labels, sentences, strict=True):
        for sentence in dict.fromkeys(own):
            about.setdefault(sentence, []).append(label)
    return [
        sentence if 1 < len(labels) == len(asset.modes) else f"{listing(labels)}: {sentence}"
        for sentence, labels in about.items()
    ]
