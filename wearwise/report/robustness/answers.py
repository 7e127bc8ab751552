"""Which answers matter: the tornado chart, and the questions to ask again."""

import textwrap
from functools import partial

from wearwise.documents import Axis, Bars, Block, Chart, Column, Table
from wearwise.documents.table import Cell
from wearwise.formatting import listing, number, significant
from wearwise.report.robustness.axes import choice_text
from wearwise.report.robustness.regret import signed_percent
from wearwise.report.terms import BURDENS
from wearwise.robustness import Robustness
from wearwise.robustness.results import Extreme, Influence
from wearwise.study.schema import Study

FEWEST_SHOWN, MOST_SHOWN = 3, 10
# A bar below this share of the longest would look empty.
_THINNEST = 0.02
_two_figures = partial(number, figures=2)


def worth_asking(analysis: Robustness) -> list[Influence]:
    return [each for each in analysis.sensitivity.influences if each.notable][:MOST_SHOWN]


def tornado(study: Study, analysis: Robustness) -> Chart:
    influences = analysis.sensitivity.influences
    visible = sum(each.regret > _THINNEST * influences[0].regret for each in influences)
    shown = influences[: min(max(visible, FEWEST_SHOWN), MOST_SHOWN)]
    names = [
        f"{rank}. {textwrap.shorten(each.label, 60, placeholder='…')}"
        for rank, each in enumerate(shown, 1)
    ]
    lower = [-each.low.regret if each.low else 0 for each in shown]
    higher = [each.high.regret if each.high else 0 for each in shown]
    reach = significant(shown[0].regret or 1, 1)
    loss = f"Loss ({analysis.regret_unit})"
    columns: list[Column | str] = ["Answer", "Range"]
    for end in "Low", "High":
        columns += [
            f"{end} end",
            Column(f"{end}: change", signed_percent),
            f"{end}: best",
            Column(f"{end}: {loss[0].lower()}{loss[1:]}", _two_figures),
        ]
    rows = [
        [
            each.label,
            "Stated" if each.stated else "Default",
            *_cells(study, each.low),
            *_cells(study, each.high),
        ]
        for each in influences
    ]
    title = "What a wrong answer would cost"
    limit = 1.1 * max(reach, shown[0].regret)
    ticks = {reach * n / 2: number(abs(reach * n / 2)) for n in range(-2, 3)}
    return Chart(
        title,
        analysis.sensitivity.sentence,
        Axis(loss, range=(-limit, limit), ticks=ticks),
        Axis(""),
        [
            Bars("If the answer is really lower", names, lower, colour=0, horizontal=True),
            Bars("If it is really higher", names, higher, colour=1, horizontal=True),
        ],
        Table(title, columns, rows),
        height=120 + 36 * len(shown),
        bars="overlay",
    )


def questions(analysis: Robustness) -> list[Block]:
    rows: list[list[Cell]] = [
        [each.question, range_text(each), change_text(each), each.regret]
        for each in worth_asking(analysis)
    ]
    loss = Column(f"Loss ({analysis.regret_unit})", _two_figures)
    columns: list[Column | str] = ["Question", "Range tried", change_label(analysis), loss]
    table = Table("Questions to ask the expert again", columns, rows)
    return [table] if rows else []


def range_text(influence: Influence) -> str:
    ends = " to ".join(end.setting for end in (influence.low, influence.high) if end)
    return f"{ends} ({'as stated' if influence.stated else 'a default range'})"


def change_label(analysis: Robustness) -> str:
    return f"Change in {BURDENS[analysis.objective]}"


def change_text(influence: Influence) -> str:
    """What the two ends of the range do to the objective, at the interval examined."""
    ends = (end for end in (influence.low, influence.high) if end)
    change = " to ".join(signed_percent(end.change) for end in ends)
    breaking = [end.setting for end in (influence.low, influence.high) if end and end.breaks_limit]
    return f"{change}; over the limit at {listing(breaking, 'or')}" if breaking else change


def _cells(study: Study, end: Extreme | None) -> list[Cell]:
    if end is None:
        return ["No rule covers it", None, None, None]
    return [end.setting, end.change, choice_text(study, end.best), end.regret]
