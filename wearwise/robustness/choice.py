"""What the examined interval could lose, the safest interval, and the price of inspecting late."""

from wearwise.advice.choosing import burdens
from wearwise.advice.sentences import NOUNS
from wearwise.formatting import listing, percent
from wearwise.robustness.regret import HEADLINE_ALPHA, Regrets
from wearwise.robustness.results import Lateness, RobustChoice, Uncertainty
from wearwise.robustness.variants import Bench, relative
from wearwise.study.schema import OBJECTIVES

_WARNING_DELAY, _WARNING_LOSS = 0.1, 0.05


def robust_choice(bench: Bench, regrets: Regrets, uncertainty: Uncertainty) -> RobustChoice:
    band = next(band for band in uncertainty.bands if band.alpha == HEADLINE_ALPHA)
    robust, examined = bench.index(band.robust_interval), bench.examined
    expected = regrets.yearly(bench.study.objective).mean(axis=1)
    premium = max(float(expected[robust] - expected[examined]), 0)
    own = regrets.losses[examined]
    sentence = (
        f"Against the best interval for each of {len(own)} readings of the answers, "
        f"{bench.say_choice(bench.interval)} loses {bench.say_regret(own.mean())} on average, and "
        f"more than {bench.say_regret(band.worst_regret[examined])} in one reading of twenty. "
    )
    if robust == examined:
        sentence += "No other interval is clearly safer."
    else:
        sentence += (
            f"{bench.say_choice(band.robust_interval).capitalize()} lowers that last figure to "
            f"{bench.say_regret(band.worst_regret[robust])}"
            + (f", but loses {bench.say_regret(premium)} more on average." if premium else ".")
        )
    late = _lateness(bench, regrets)
    return RobustChoice(
        alpha=band.alpha,
        interval=band.robust_interval,
        worst_regret=band.worst_regret[robust],
        nominal_worst_regret=band.worst_regret[examined],
        premium=premium,
        sentence=sentence,
        lateness=late,
        warning=_warning(late),
    )


def _lateness(bench: Bench, regrets: Regrets) -> tuple[Lateness, ...]:
    on_time, price = regrets.figures[:, bench.examined].mean(axis=1), bench.study.downtime_cost
    return tuple(
        Lateness(
            delay=delay,
            **{
                objective: relative(
                    *(float(burdens(each, objective, price)) for each in (late, on_time))
                )
                for objective in OBJECTIVES
            },
        )
        for delay, late in regrets.delayed.items()
    )


def _warning(late: tuple[Lateness, ...]) -> str:
    losses = [
        f"the {NOUNS[objective]} by {percent(getattr(each, objective), 2)}"
        for each in late
        for objective in OBJECTIVES
        if each.delay == _WARNING_DELAY and getattr(each, objective) > _WARNING_LOSS
    ]
    if not losses:
        return ""
    return (
        f"Do not let inspections slip: if they are {percent(_WARNING_DELAY)} late as a rule, that "
        f"raises {listing(losses)}."
    )
