"""An analysis as charts and tables, the same on the page, in the PDF and in spreadsheets."""

import math
from itertools import islice

from wearwise.documents import (
    Axis,
    Bars,
    Block,
    Bullets,
    Chart,
    Column,
    Document,
    Drawing,
    Heading,
    KeyFigure,
    KeyFigures,
    Line,
    Marker,
    Paragraph,
    Table,
    tables_of,
)
from wearwise.faulttree import wording
from wearwise.faulttree.drawing import Painter
from wearwise.faulttree.layout import NARROW_COLUMNS, sheets
from wearwise.faulttree.model import FaultTree
from wearwise.faulttree.possibility import fuzziness_of, peak_of
from wearwise.faulttree.results import Analysis, Possibility
from wearwise.formatting import count, number, percent

ROWS_SHOWN = 20
MAX_PRINTED_SHEETS = 40
MAX_PRINTED_EVENTS = 500
_BARS_SHOWN = 10


def summary(analysis: Analysis) -> list[Block]:
    figures = []
    if analysis.probability is not None:
        widest = analysis.alpha_cuts[0]
        spread = f"from {number(widest.low)} to {number(widest.high)}"
        note = spread if widest.low < widest.high else "exact"
        figures.append(KeyFigure("Top probability", number(analysis.probability), note))
    if analysis.minimal_cut_sets is not None:
        smallest = analysis.smallest_cut_set
        note = f"the smallest has {count(smallest, 'event')}" if smallest else ""
        total = wording.big_count(analysis.minimal_cut_sets)
        figures.append(KeyFigure("Minimal cut sets", total, note))
    if analysis.possibility:
        peak = number(analysis.possibility.with_dependencies.peak)
        figures.append(KeyFigure("Failure possibility", peak, "its peak, from 0 to 1"))
    gates = f"under {count(analysis.gates, 'gate')}"
    figures.append(KeyFigure("Basic events", f"{analysis.basic_events:,}", gates))
    return [Paragraph(wording.probability_sentence(analysis), lead=True), KeyFigures(figures)]


def findings(tree: FaultTree, analysis: Analysis) -> list[Block]:
    blocks: list[Block] = []
    if analysis.alpha_cuts:
        blocks.append(Heading("Probability"))
        if analysis.alpha_cuts[0].low < analysis.alpha_cuts[0].high:
            blocks.append(_alpha_cut_chart(analysis))
        else:
            sentences = (wording.probability_sentence, wording.alpha_cut_sentence)
            blocks.append(Paragraph(" ".join(say(analysis) for say in sentences)))
    if analysis.possibility:
        blocks += [Heading("Failure possibility"), _possibility_chart(tree, analysis.possibility)]
        if tree.dependencies:
            blocks.append(Bullets([wording.dependency_sentence(d) for d in tree.dependencies]))
        blocks.append(Paragraph(_ABOUT_POSSIBILITY, muted=True))
    blocks += [Heading("Minimal cut sets"), Paragraph(wording.cut_set_sentence(analysis))]
    if analysis.cut_sets and analysis.smallest_cut_set:
        blocks.append(cut_set_table(analysis, ROWS_SHOWN))
    if analysis.importance and analysis.probability:
        blocks += [Heading("Importance"), _importance_chart(analysis)]
        blocks.append(importance_table(analysis, ROWS_SHOWN))
    if notes := [*tree.notes, *analysis.notes]:
        blocks += [Heading("Notes"), Bullets(notes)]
    return blocks


def tree_report(tree: FaultTree, analysis: Analysis) -> Document:
    events = event_table(tree, MAX_PRINTED_EVENTS)
    drawings = _drawings(tree, analysis.top)
    blocks = [*summary(analysis), drawings[0], *findings(tree, analysis)]
    blocks += [Heading("The model"), events, *drawings[1:]]
    return Document(tree.name, blocks, subtitle="Fault tree analysis")


def tree_tables(tree: FaultTree, analysis: Analysis) -> list[Table]:
    """All the results as tables, uncut, for a workbook."""
    figures = [
        ("Top event", analysis.top),
        ("Top probability", analysis.probability),
        ("Minimal cut sets", analysis.minimal_cut_sets and float(analysis.minimal_cut_sets)),
        ("Events in the smallest cut set", analysis.smallest_cut_set),
    ]
    charts = []
    if possibility := analysis.possibility:
        linked, alone = possibility.with_dependencies, possibility.without_dependencies
        figures += [
            ("Peak possibility with dependencies", linked.peak),
            ("Peak possibility without dependencies", alone.peak),
            ("Health index", possibility.health_index),
            ("Grade with dependencies", linked.grade),
            ("Grade without dependencies", alone.grade),
        ]
        charts.append(_possibility_chart(tree, possibility))
    figures += [("Dependency", wording.dependency_sentence(d)) for d in tree.dependencies]
    figures += [("Note", note) for note in (*tree.notes, *analysis.notes)]
    gates = [(gate.name, gate.label, gate.rule, "; ".join(gate.inputs)) for gate in tree.gates]
    gates += [(house.name, house.label, f"House event: {house.state}", "") for house in tree.houses]
    return [
        Table("Summary", ["Quantity", "Value"], figures),
        cut_set_table(analysis),
        importance_table(analysis),
        alpha_cut_table(analysis),
        *tables_of(Document("", charts)),
        event_table(tree),
        Table("Gates", ["Gate", "Description", "Logic", "Inputs"], gates),
    ]


def cut_set_table(analysis: Analysis, most: int | None = None) -> Table:
    listed = analysis.cut_sets[:most]
    note = ""
    if analysis.minimal_cut_sets != len(listed):
        which = "shortest" if analysis.probability is None else "most probable"
        note = f"These are the {len(listed):,} {which}."
    rows = [(" and ".join(row.events), len(row.events), row.probability) for row in listed]
    columns: list[Column | str] = [
        "Events that fail together",
        "Events",
        Column("Probability", number),
    ]
    return Table("Cut sets", columns, rows, note)


def importance_table(analysis: Analysis, most: int | None = None) -> Table:
    headings = ("Probability", "Birnbaum", "Fussell–Vesely", "Diagnosis", "RAW", "RRW")
    rows = []
    for row in analysis.importance[:most]:
        # Where the top event can happen, but not without this event, P / P₀ is infinite.
        essential = row.reduction_worth is None and row.criticality is not None
        rows.append(
            tuple(
                (row.model_dump() | ({"reduction_worth": math.inf} if essential else {})).values()
            )
        )
    cut_short = f"These are the first {len(rows)}. " if len(rows) < len(analysis.importance) else ""
    columns: list[Column | str] = ["Event", *(Column(heading, number) for heading in headings)]
    return Table("Importance measures", columns, rows, cut_short + _ABOUT_IMPORTANCE)


def alpha_cut_table(analysis: Analysis) -> Table:
    columns: list[Column | str] = [
        "α",
        Column("Lowest probability", number),
        Column("Highest probability", number),
    ]
    return Table("α-cuts", columns, [(c.alpha, c.low, c.high) for c in analysis.alpha_cuts])


def event_table(tree: FaultTree, most: int | None = None) -> Table:
    rows = []
    for event in tree.events[:most]:
        known = event.probability is not None or event.x0 is not None
        shape = (peak_of(event, tree), fuzziness_of(event)) if known else (None, None)
        numbers = (event.low, event.probability, event.high, *shape)
        rows.append((event.name, event.label, *numbers, event.source))
    headings = ("Lowest", "Likeliest", "Highest", "x₀", "m")
    numeric = (Column(heading, number, numeric=True) for heading in headings)
    note = f"These are the first {len(rows):,}." if len(rows) < len(tree.events) else ""
    return Table("Basic events", ["Event", "Description", *numeric, "Source"], rows, note)


_ABOUT_POSSIBILITY = (
    "Possibility is a judgement on a scale from 0 to 1, not a probability. It is worked out gate "
    "by gate, so an event that appears twice counts as two separate events."
)
_ABOUT_IMPORTANCE = (
    "Birnbaum: the top probability with the event certain, less that with it ruled out. "
    "Fussell–Vesely: the share that goes if it is ruled out. Diagnosis: the chance that it has "
    "happened, given the top event. RAW and RRW: the factors by which the top probability rises "
    "if it is certain, and falls if it is ruled out (∞ if nothing is left)."
)


def _alpha_cut_chart(analysis: Analysis) -> Chart:
    cuts = analysis.alpha_cuts
    outline = [(c.low, c.alpha) for c in cuts] + [(c.high, c.alpha) for c in cuts[-2::-1]]
    x, y = zip(*outline, strict=True)
    return Chart(
        "How far the probability could move",
        wording.alpha_cut_sentence(analysis),
        Axis("Probability of the top event", log=0 < 100 * cuts[0].low < cuts[0].high),
        Axis("α", range=(0, 1.05)),
        [Line("α-cuts", x, y, fill=True, markers=True, legend=False)],
        table=alpha_cut_table(analysis),
        height=240,
    )


def _possibility_chart(tree: FaultTree, possibility: Possibility) -> Chart:
    linked, alone = possibility.with_dependencies, possibility.without_dependencies
    layers: list[Line | Marker] = [Line("Top event", alone.x, alone.grades, legend=False)]
    if tree.dependencies:
        layers = [
            Line("With dependencies", linked.x, linked.grades),
            Line("Without dependencies", alone.x, alone.grades, dash=True),
        ]
    if possibility.health_index is not None:
        layers.append(Marker("Health index", x=possibility.health_index))
    return Chart(
        "Possibility of the top event",
        wording.possibility_sentence(possibility, bool(tree.dependencies)),
        Axis("Failure possibility x", range=(0, 1)),
        Axis("Grade", range=(0, 1.15)),
        layers,
        height=280,
    )


def _importance_chart(analysis: Analysis) -> Chart:
    leaders = analysis.importance[:_BARS_SHOWN]
    names, shares = [row.event for row in leaders], [row.criticality or 0 for row in leaders]
    share = "Share of the top probability that goes if the event is ruled out"
    rows = list(zip(names, shares, strict=True))
    return Chart(
        "Which events matter most",
        wording.importance_sentence(analysis),
        Axis(share, percent=True),
        Axis(""),
        [Bars("Fussell–Vesely", names, shares, horizontal=True)],
        table=Table("Which events matter most", ["Event", Column(share, percent)], rows),
        height=100 + 26 * len(leaders),
    )


def _drawings(tree: FaultTree, top: str) -> list[Block]:
    painter = Painter(tree)
    laid = list(islice(sheets(painter.nodes, top, NARROW_COLUMNS), MAX_PRINTED_SHEETS + 1))
    blocks: list[Block] = []
    for place, (sheet, box) in enumerate(laid[:MAX_PRINTED_SHEETS], 1):
        caption = f"Sheet {place}: {sheet.gate}" if len(laid) > 1 else "The fault tree"
        onwards = f", from input {sheet.start + 1}" if sheet.start else ""
        blocks.append(Drawing(painter.svg(box, NARROW_COLUMNS), caption + onwards))
    if len(laid) > MAX_PRINTED_SHEETS:
        blocks.append(Paragraph(f"Only the first {MAX_PRINTED_SHEETS} sheets are drawn."))
    return blocks
