"""A comparison of experts, and their scores, as parts of a document."""

from collections.abc import Sequence

from wearwise.advice.sentences import NOUNS
from wearwise.documents import (
    INK,
    Block,
    Callout,
    Cell,
    Chart,
    Column,
    Layer,
    Line,
    Marker,
    Paragraph,
    Points,
    Table,
)
from wearwise.experts.answers import Answers
from wearwise.experts.classical import Weighting, cautions_of
from wearwise.experts.results import Comparison, Disagreement, Standpoint
from wearwise.formatting import percent, with_unit
from wearwise.montecarlo.optimum import WINDOW
from wearwise.report.advice.charts import WIDE, value_axis
from wearwise.report.advice.words import choice_name, short_name
from wearwise.report.rounding import AMOUNT, to_figures, whole_percent, yearly_columns
from wearwise.report.scale import Scale
from wearwise.study.pools import Member
from wearwise.study.schema import Study

_BROKEN = "Limit broken"


def renamed(comparison: Comparison, members: Sequence[Member]) -> Comparison:
    """The comparison with its experts under these members' names."""
    pairs = zip(comparison.experts, members, strict=True)
    experts = tuple(expert.model_copy(update={"name": member.name}) for expert, member in pairs)
    return comparison.model_copy(update={"experts": experts})


def verdict(study: Study, comparison: Comparison, *, brief: bool = False) -> Callout:
    """Whether the disagreements matter to the decision and, unless `brief`, what to discuss."""
    counted = [expert for expert in comparison.experts if expert.weight]
    worst = max(counted, key=lambda expert: (expert.breaks_limit, expert.loss))
    noun = NOUNS[comparison.objective]
    if len(counted) == 1:
        text = f"Only {worst.name} has any weight, so the pool’s advice is that expert’s."
        return Callout(text, "info", "One expert decides")
    if not comparison.disagreements:
        return Callout("They gave the same answers.", "success", "The experts agree")
    if not comparison.matters:
        text = (
            f"Whichever expert is right, the pool’s advice brings at most {percent(WINDOW)} more "
            f"{noun} than that expert’s own."
        )
        text += "" if brief else " There is no need to settle them."
        return Callout(text, "success", "The disagreements do not matter to the decision")
    first = comparison.disagreements[0]
    then = (
        f"Discuss this first: {first.topic.title(study)[0].lower()}{first.topic.title(study)[1:]}."
        if first.matters
        else "No one question does that by itself, so discuss them in the order of their effect."
    )
    harm = f"brings {_loss(worst.loss)} more {noun} than that expert’s own"
    harm = "breaks the study’s limit" if worst.breaks_limit else harm
    text = f"If {worst.name} is right, the pool’s advice {harm}."
    return Callout(
        text if brief else f"{text} {then}", "warning", "The disagreements matter to the decision"
    )


def advice_table(study: Study, comparison: Comparison, *, agreed: bool = False) -> Table:
    """If `agreed`, the last of the experts is their consensus, and is the row that counts."""
    chosen = comparison.experts[-1] if agreed else comparison.pool

    def row(each: Standpoint) -> list[Cell]:
        figures = (each.cost_a_year, each.downtime_a_year, each.failures_a_year)
        is_pool = each is comparison.pool
        return [
            each.name,
            None if is_pool or each is chosen else each.weight,
            choice_name(each.interval, study.clock).partition(" (")[0],
            None if is_pool else _BROKEN if each.breaks_limit else each.loss,
            *(estimate.expected for estimate in figures),
        ]

    return Table(
        "The advice under each expert, and under the pool",
        [
            "If right",
            Column("Weight", whole_percent),
            "Advice",
            Column("The pool’s advice loses", _loss),
            *yearly_columns(study.currency),
        ],
        [row(each) for each in (*comparison.experts, comparison.pool)],
        note="The yearly figures are those of each row’s own advice. The loss is how much more "
        f"{NOUNS[comparison.objective]} the pool’s advice would bring instead.",
        highlight=[len(comparison.experts) - agreed],
    )


def curves_chart(study: Study, comparison: Comparison) -> Chart | None:
    """None where no inspection was worth trying."""
    intervals = [each for each in comparison.intervals if each]
    if not intervals:
        return None
    pool, everyone = comparison.pool, (*comparison.experts, comparison.pool)
    scale = Scale.suiting(pool.interval or intervals[len(intervals) // 2], study.clock)
    x = scale.along(intervals)
    layers: list[Layer] = []
    for place, each in enumerate(everyone):
        colour = INK if each is pool else place
        layers.append(Line(each.name, x, each.curve[:-1], colour, dash=not each.weight))
        if each.interval:
            at, value = scale.at(each.interval), each.curve[intervals.index(each.interval)]
            layers.append(
                Marker(scale.label("Pool", each.interval), at, value, below=True)
                if each is pool
                else Points(f"Advice of {each.name}", [at], [value], colour, legend=False)
            )
    is_cost = comparison.objective == "cost"
    label = with_unit("Cost a year", study.currency) if is_cost else "Downtime a year (h)"
    title = f"{'Cost' if is_cost else 'Downtime'} against the interval, under each expert"
    values = [value for each in everyone for value in each.curve[:-1]]
    axis = value_axis(label, values)
    return Chart(
        title,
        "The pool’s curve is the weighted mean of the others. A dot marks each advice."
        + " The vertical scale is logarithmic." * axis.log,
        scale.interval_axis(intervals, log=x[-1] > WIDE / 2 * x[0]),
        axis,
        layers,
        Table(
            title,
            ["Inspect", *(Column(each.name, to_figures(AMOUNT)) for each in everyone)],
            [
                [choice_name(interval, study.clock), *(each.curve[row] for each in everyone)]
                for row, interval in enumerate(comparison.intervals)
            ],
        ),
    )


def disagreements_table(comparison: Comparison, members: Sequence[Member]) -> Table | None:
    """The ranked disagreements, with who said what. None if there are none."""
    if not comparison.disagreements:
        return None
    counted = [(member.name, Answers(member.study)) for member in members if member.weight]
    study = members[0].study

    def row(each: Disagreement) -> list[Cell]:
        said = [answers.on(each.topic) for _, answers in counted]
        lines = [f"{name}: {text}" for (name, _), text in zip(counted, said, strict=True)]
        if each.topic.kind == "time" and len(set(said)) == 1:
            lines = [f"All: {said[0]}. They differ on other conditions, or in how sure they are."]
        bests = (short_name(best, study.clock) for best in each.bests)
        return [
            each.topic.title(study),
            "\n".join(line.replace("\n", " ") for line in lines),
            "\n".join(f"{name}: {best}" for (name, _), best in zip(counted, bests, strict=True))
            if each.matters
            else ("It does not matter by itself" if comparison.matters else "It does not matter"),
            each.expected_loss,
            _BROKEN if each.breaks_limit else each.worst_loss,
        ]

    return Table(
        "The disagreements, by their effect on the decision",
        [
            "Question",
            "What they said",
            "Best interval with that answer",
            Column("Expected loss", _loss),
            Column("Worst loss", _loss),
        ],
        [row(each) for each in comparison.disagreements],
        note=f"A loss is how much more {NOUNS[comparison.objective]} the pool’s advice brings than "
        "the best interval, once this one question is settled and the others stay pooled. A "
        f"question matters if its worst loss is over {percent(WINDOW)}.",
    )


def score_blocks(weighting: Weighting) -> list[Block]:
    """What each expert earned on the seed questions, with any caution."""
    low, high = (percent(weighting.levels[end]) for end in (0, -1))
    pools = {"Pool, earned weights": weighting.pool}
    pools["Pool, equal weights"] = weighting.other_pools["equal"]
    scored = [(each.name, each, each.weight) for each in weighting.experts]
    table = Table(
        "Scores on the seed questions",
        [
            "Expert",
            Column(f"True values between {low} and {high}", numeric=True),
            Column("Calibration", to_figures(2)),
            Column("Information", to_figures(2)),
            Column("Earned weight", whole_percent),
        ],
        [
            [name, f"{sum(s.bins[1:-1])} of {sum(s.bins)}", s.calibration, s.information, weight]
            for name, s, weight in (*scored, *((name, s, None) for name, s in pools.items()))
        ],
        note="Cooke’s classical model. Calibration runs from 0 to 1, and is high if the true "
        "values fall within the ranges as often as they should. Information is high if the ranges "
        "are narrow. An expert gets no weight if the pool scores better without them.",
    )
    return [table, *(Paragraph(caution, muted=True) for caution in cautions_of(weighting))]


def _loss(share: float) -> str:
    return "under 1 %" if share < 0.01 else percent(share, 2)
