"""A decision in words, and the one that the model as written supports."""

from dataclasses import dataclass

from wearwise.documents import Callout, KeyFigure, KeyFigures
from wearwise.formatting import calendar_time, number, percent
from wearwise.montecarlo.optimum import WINDOW
from wearwise.montecarlo.results import OTHER_OBJECTIVE, Point, Result
from wearwise.report.frontier import frontier_sentence, result_frontier
from wearwise.report.rounding import FAILURES, amount
from wearwise.report.savings import (
    savings,
    savings_clause,
    yearly,
)
from wearwise.report.terms import (
    BURDENS,
    interval_in_full,
    interval_text,
    mission_text,
    policy_text,
    uninspected,
    window_text,
)
from wearwise.study.schema import Study

BEFORE_INSPECTIONS_STOP = Callout(
    "Only cost and downtime are weighed here. Safety, the law or a warranty may still call for "
    "inspections.",
    "warning",
    "Before inspections stop",
)


@dataclass(frozen=True)
class Decision:
    """What a report's first page says, in words that a manager can act on."""

    headline: str
    """What to do, without a full stop."""
    reason: str
    """Why, and how much latitude there is."""
    savings: tuple[str, ...]
    """Sentences on what it gains over today's interval, or over running to failure."""
    figures: KeyFigures
    cautions: tuple[Callout, ...]
    trade_off: Callout | None

    @property
    def sentence(self) -> str:
        return " ".join([f"{self.headline}.", self.reason, *self.savings])


def decide(study: Study, result: Result) -> Decision:
    """The decision at the optimum of the model as written, with no allowance for doubt."""
    point = result.recommended
    return Decision(
        headline=headline(study, result),
        reason=_reason(study, result) + _other_dip(study, result),
        savings=tuple(_savings(study, result)),
        figures=key_figures(study, point),
        cautions=tuple(_cautions(result)),
        trade_off=_trade_off(study, result),
    )


def runner_up(result: Result) -> Point | None:
    """The best policy for the other objective, if that is a different one."""
    other = OTHER_OBJECTIVE[result.deciding_objective]
    point = result.best_for(other)
    differs = point.interval != result.recommended.interval
    return point if differs and not result.is_nil(other) else None


def headline(study: Study, result: Result) -> str:
    """What to do at the optimum of the model as written, without a full stop."""
    interval = result.recommended.interval
    if interval is None:
        instead = "Replace on age alone" if study.replace_at_age else "Run to failure"
        return f"{instead}: inspection does not pay"
    return f"Inspect every {interval_in_full(interval, study.clock)}"


def _reason(study: Study, result: Result) -> str:
    objective = result.deciding_objective
    optimum, burden = result.optima[objective], BURDENS[objective]
    if result.recommended.interval is None:
        return f"None of the intervals tried gives clearly less {burden} than never inspecting."
    if len(result.intervals) == 1:
        return f"This gives less {burden} than never inspecting. No other interval was tried."
    least = f"This gives the least {burden}" if objective != "cost" else "This costs the least"
    if optimum.verdict == "edge":
        least += " of the intervals tried"
    if objective != result.objective:
        least += f" (the {BURDENS[result.objective]} is zero at every interval)"
    if optimum.window[0] == optimum.window[1]:
        return f"{least}, and the nearest others tried are more than {percent(WINDOW)} worse."
    joint = "but the choice matters little:" if optimum.verdict == "flat" else "and"
    return (
        f"{least}, {joint} any interval from {window_text(optimum.window, study.clock)} is nearly "
        f"as good (within {percent(WINDOW)})."
    )


def _other_dip(study: Study, result: Result) -> str:
    """The curve may dip nearly as low elsewhere, at an interval that suits the plant better."""
    objective = result.deciding_objective
    low, high = result.optima[objective].window
    outside = [point for point in result.intervals if not low <= (point.interval or 0) <= high]
    other = min(outside, key=lambda point: point.value(objective), default=None)
    if other is None or other.interval is None or result.recommended.interval is None:
        return ""
    if other.value(objective) > (1 + WINDOW) * result.recommended.value(objective):
        return ""
    return f" The curve dips nearly as low again at {interval_text(other.interval, study.clock)}."


def _savings(study: Study, result: Result) -> list[str]:
    point, current, clock = result.recommended, result.current, study.clock
    sentences = []
    if current is not None and current.interval == point.interval:
        sentences.append("That is the interval used today, so nothing needs to change.")
    elif current is not None and current.interval is not None:
        today = interval_text(current.interval, clock)
        clause = savings_clause(study, point, current)
        sentences.append(f"Against today’s interval of {today}, it {clause}.")
    if point.interval is not None:
        clause = savings_clause(study, point, result.run_to_failure)
        sentences.append(f"Against {uninspected(study)}, it {clause}.")
    else:
        best_tried = result.at(result.optima[result.deciding_objective].interval)
        if any(saved.sign for saved in savings(study, point, best_tried)):
            policy, clause = (
                policy_text(best_tried, study),
                savings_clause(study, point, best_tried),
            )
            sentences.append(f"Against {policy}, the best tried, it {clause}.")
    return sentences


def key_figures(study: Study, point: Point) -> KeyFigures:
    """An interval, and its cost, downtime and failures a year."""
    year, clock = yearly(study, point), study.clock
    if point.interval is None:
        policy = KeyFigure("Inspection interval", "None", uninspected(study).capitalize())
    else:
        in_months = calendar_time(point.interval, clock)
        policy = KeyFigure(
            "Inspection interval", interval_text(point.interval, clock), in_months.capitalize()
        )
    if point.failures:
        how_often = f"One in {calendar_time(study.mission / point.failures, clock)}"
    else:
        how_often = "None in the simulation"
    in_all = f"{amount(point.cost, study.currency)} in {mission_text(study)}"
    unavailable = f"Unavailable {percent(point.unavailability)} of the time"
    return KeyFigures(
        [
            policy,
            KeyFigure("Cost a year", amount(year.cost.mean, study.currency), in_all),
            KeyFigure("Downtime a year", amount(year.downtime.mean, "h"), unavailable),
            KeyFigure("Failures a year", number(year.failures.mean, FAILURES), how_often),
        ]
    )


def short_mission(result: Result) -> str:
    """A warning if the mission ends before wear sets in, so that inspection cannot pay; or none."""
    if result.recommended.interval is not None or result.run_to_failure.failures >= 0.5:
        return ""
    return (
        "Even with no inspections, most components outlast the mission. If it is shorter than "
        "the time for which the equipment will be kept, lengthen it."
    )


def _cautions(result: Result) -> list[Callout]:
    objective = result.deciding_objective
    optimum, point, current = result.optima[objective], result.recommended, result.current
    cautions = []
    if point.interval is None:
        cautions.append(BEFORE_INSPECTIONS_STOP)
        if doubt := short_mission(result):
            cautions.append(Callout(doubt, "warning", "Is the mission long enough?"))
    elif optimum.verdict == "edge":
        side = "shorter" if point is result.intervals[0] else "longer"
        text = f"A {side} interval than any tried may be better still. Run a wider range."
        if len(result.intervals) == 1:
            text = "Another interval may be better. Run a range of intervals."
        cautions.append(Callout(text, "warning", "The best lies at the edge"))
    if point.interval is not None and optimum.confirmed is False:
        text = (
            "The search and its check on fresh histories favoured different intervals. "
            "A run with more histories would settle it."
        )
        cautions.append(Callout(text, "warning", "Not confirmed"))
    if current and point.interval and current.value(objective) < point.value(objective):
        text = (
            f"Today’s interval was not among the candidates, and gives less {BURDENS[objective]} "
            "than any of them. Keep it, or run a range that includes it."
        )
        cautions.append(Callout(text, "warning", "Today’s interval does better"))
    return cautions


def _trade_off(study: Study, result: Result) -> Callout | None:
    other = runner_up(result)
    if other is None:
        return None
    point, by_cost = result.recommended, result.deciding_objective == "cost"
    aim = "The least downtime" if by_cost else "The least cost"
    clause = savings_clause(study, other, point)
    sentences = [f"{aim} comes from {policy_text(other, study)}, which {clause}."]
    if len(bands := result_frontier(study, result)) > 1:

        def name(interval: float | None) -> str:
            return "no inspections" if interval is None else interval_text(interval, study.clock)

        sentences.append(frontier_sentence(bands, name, study.currency))
    if point.interval and other.interval:
        lows, highs = zip(*(optimum.window for optimum in result.optima.values()), strict=True)
        both = (max(lows), min(highs))
        if both[0] < both[1]:
            sentences.append(
                f"Intervals from {window_text(both, study.clock)} are within {percent(WINDOW)} "
                "of the best on both counts."
            )
    return Callout(" ".join(sentences), "info", "Cost against downtime")


def alternative_sentence(study: Study, result: Result, point: Point) -> str:
    """What choosing `point` instead of the recommended policy would come to."""
    best = result.recommended
    if point.interval == best.interval:
        return "This is the recommendation."
    policy, clause = policy_text(point, study), savings_clause(study, point, best)
    return f"Against the recommendation, {policy} {clause}."
