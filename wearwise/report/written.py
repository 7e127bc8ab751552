"""The model as written: its own optimum, and one policy followed over the mission."""

from dataclasses import replace

from wearwise.advice.difference import why_different
from wearwise.advice.results import Advice
from wearwise.documents import GREY, Block, Callout, Chart, Layer, Marker, Paragraph, Window
from wearwise.formatting import calendar_time, count
from wearwise.montecarlo.results import Detail, Result
from wearwise.report import curves, mission
from wearwise.report.advice.words import scale_of
from wearwise.report.frontier import frontier_section, result_frontier
from wearwise.report.scale import Scale
from wearwise.report.sections import Section
from wearwise.report.terms import BURDENS, interval_text, mission_text, uninspected, where_simulated
from wearwise.study.schema import Study


def optimum_sentence(study: Study, advice: Advice, result: Result) -> str:
    """The model's own optimum, and why the advice differs from it."""
    interval, burden = result.recommended.interval, BURDENS[result.deciding_objective]
    best = uninspected(study)
    if interval is not None:
        doing = "testing" if study.hidden_failures else "inspecting"
        best = f"{doing} every {interval_text(interval, study.clock)}"
        if interval >= study.clock.day:
            best += f" ({calendar_time(interval, study.clock)})"
    among = "" if result.automatic else " among the intervals asked for"
    return (
        f"Taken exactly as written, over {mission_text(study)} from new, the model has its least "
        f"{burden}{among} when {best}. {_why_not(study, advice, result)}"
    ).strip()


def _why_not(study: Study, advice: Advice, result: Result) -> str:
    """Why that optimum is not the advice. A limit, or another aim, outweighs any finer reason."""
    interval = result.recommended.interval
    if interval == advice.interval:
        return ""
    if advice.limit and not advice.at(interval).meets_limit:
        return "That ignores the study’s limit and does not meet it, so do not act on it."
    if advice.objective != result.deciding_objective:
        aim = f"The advice is for the least {BURDENS[advice.objective]} instead"
        if advice.limit:
            return f"{aim}, within the study’s limit."
        if study.hidden_failures:
            return f"{aim}, since that optimum puts no price on the time spent failed."
    return why_different(study, advice, result)


def no_advice_note(study: Study, result: Result) -> Callout:
    """For a result that was stored before Wearwise gave advice."""
    text = (
        "This is the optimum of the model exactly as written, which can be far from the best "
        "interval on a real plant. A new run gives advice that allows for differences between "
        "units and for the expert’s doubt."
    )
    clock, interval = study.clock, result.recommended.interval
    if interval and interval >= clock.day:
        length, calendar = interval_text(interval, clock), calendar_time(interval, clock)
        text += f" On the calendar, {length} is {calendar}."
    return Callout(text, "warning", "From an earlier version of Wearwise")


def written_charts(study: Study, result: Result, scale: Scale) -> dict[str, Chart]:
    """The curves by their ids on a page, with that of the study's objective first."""
    charts = {
        "unavailability": curves.unavailability_chart(study, result, scale=scale),
        "cost": curves.cost_chart(study, result, scale=scale),
        "causes": curves.causes_chart(study, result, scale),
    }
    return {result.objective: charts[result.objective]} | charts


def retitled(chart: Chart) -> Chart:
    """A chart of the model as written, named so, and with no optimum to compete with the advice."""
    layers = [layer for layer in chart.layers if not _marks_the_optimum(layer)]
    return replace(chart, title=f"{chart.title}, as written", layers=layers)


def _marks_the_optimum(layer: Layer) -> bool:
    """Today's interval and having no inspections are marked in grey."""
    return isinstance(layer, Window) or (isinstance(layer, Marker) and layer.colour != GREY)


def written_section(study: Study, advice: Advice, result: Result) -> Section:
    scale = scale_of(study, advice)
    caveat = (
        f"These charts come from {count(result.trials, 'history', 'histories')} "
        f"{where_simulated(result)}. Read them to understand the model, not to choose an interval: "
        "a real plant cannot count on any saving that they show over the advice."
    )
    blocks: list[Block] = [
        Paragraph(optimum_sentence(study, advice, result)),
        Paragraph(caveat, muted=True),
        *map(retitled, written_charts(study, result, scale).values()),
        retitled(curves.events_chart(study, result, scale)),
    ]
    if advice.limit and not advice.at(result.recommended.interval).meets_limit:
        # Its curves would show a saving that is not allowed. The causes still explain the downtime.
        blocks[1:] = [retitled(curves.causes_chart(study, result, scale))]
    return Section("written", "The model as written", blocks)


def written_price_section(study: Study, result: Result) -> Section:
    """The frontier of cost against downtime, for a result that has no advice."""

    def name(interval: float | None) -> str:
        return "No inspections" if interval is None else interval_text(interval, study.clock)

    bands = result_frontier(study, result)
    return frontier_section(bands, name, name, study.currency, study.downtime_cost)


def mission_charts(study: Study, detail: Detail) -> list[Chart]:
    """The four charts of one interval, followed over the mission."""
    return [
        mission.unavailability_over_time(study, detail),
        mission.state_probabilities(study, detail),
        mission.sample_life(study, detail),
        mission.cost_spread(study, detail),
    ]
