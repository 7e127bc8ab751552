"""The interval with the least worst-case regret, and the price of inspecting late."""

from wearwise.formatting import duration, listing, percent
from wearwise.montecarlo.intervals import rounded
from wearwise.robustness.bands import HEADLINE_ALPHA
from wearwise.robustness.results import Curve, Lateness, RobustChoice, Uncertainty
from wearwise.robustness.variants import Bench, relative
from wearwise.study.schema import OBJECTIVES, Clock, Objective

DELAYS = (0.05, 0.1, 0.2)
_WARNING_DELAY, _WARNING_LOSS = 0.1, 0.05


def late_intervals(interval: float | None, clock: Clock) -> dict[float, float]:
    if interval is None:
        return {}
    return {delay: rounded(interval * (1 + delay), clock, figures=4) for delay in DELAYS}


def robust_choice(
    bench: Bench, nominal: Curve, uncertainty: Uncertainty, late: tuple[Lateness, ...]
) -> RobustChoice:
    band = next(band for band in uncertainty.bands if band.alpha == HEADLINE_ALPHA)
    robust, examined = bench.index(band.robust_interval), bench.examined
    worst, nominal_worst = band.worst_regret[robust], band.worst_regret[examined]
    yearly = bench.yearly(nominal)
    choice = (
        "running to failure"
        if band.robust_interval is None
        else f"inspecting every {duration(band.robust_interval, bench.study.clock)}"
    )
    opening = (
        f"The robust choice is {choice}: over the plausible readings of the expert’s answers, it "
        f"loses at most {bench.say_regret(worst)} against the best for that reading"
    )
    if not uncertainty.carried:
        sentence = f"Every answer is exact, so the robust choice is simply the best: {choice}."
    elif robust == examined:
        sentence = f"{opening}. It is also the best if the answers hold as given."
    else:
        effects = [_effect(objective, nominal, robust, examined) for objective in OBJECTIVES]
        sentence = (
            f"{opening}, where {bench.say(bench.interval)} can lose "
            f"{bench.say_regret(nominal_worst)}. If the answers hold as given, it "
            f"{listing(effects)}."
        )
    return RobustChoice(
        alpha=band.alpha,
        interval=band.robust_interval,
        worst_regret=worst,
        nominal_worst_regret=nominal_worst,
        premium=max(float(yearly[robust] - yearly[examined]), 0),
        sentence=sentence,
        lateness=late,
        warning=_warning(bench, late),
    )


def _effect(objective: Objective, curve: Curve, index: int, base: int) -> str:
    change = relative(curve.values(objective)[index], curve.values(objective)[base])
    if not change:
        return f"leaves the {objective} as it is"
    return f"{'raises' if change > 0 else 'lowers'} the {objective} by {percent(abs(change), 2)}"


def lateness_of(bench: Bench, curve: Curve) -> tuple[Lateness, ...]:
    """`bench` must hold the `late_intervals`."""
    at = bench.examined
    return tuple(
        Lateness(
            delay=delay,
            unavailability=relative(
                curve.unavailability[bench.index(interval)], curve.unavailability[at]
            ),
            cost=relative(curve.cost[bench.index(interval)], curve.cost[at]),
        )
        for delay, interval in late_intervals(bench.interval, bench.study.clock).items()
    )


def _warning(bench: Bench, late: tuple[Lateness, ...]) -> str:
    losses = [
        f"the {objective} by {percent(getattr(each, objective), 2)}"
        for each in late
        for objective in OBJECTIVES
        if each.delay == _WARNING_DELAY and getattr(each, objective) > _WARNING_LOSS
    ]
    if not losses:
        return ""
    interval = late_intervals(bench.interval, bench.study.clock)[_WARNING_DELAY]
    return (
        f"Do not let inspections slip: {percent(_WARNING_DELAY)} late, every "
        f"{bench.say(interval)} instead of {bench.say(bench.interval)}, raises {listing(losses)}."
    )
