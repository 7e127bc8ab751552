"""Charts, tables and whole documents as HTML."""

import json
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

from django import template
from django.utils.safestring import mark_safe

from wearwise.documents import (
    Block,
    Chart,
    Document,
    KeyFigure,
    KeyFigures,
    Table,
    chart_table,
    plotly_figure,
)

register = template.Library()

COMPACT_HEIGHT = 220
MOST_ROWS_UNDER_A_CHART = 300
# A column with a longer text keeps some width on a phone, and the table scrolls instead.
SENTENCE = 40


@register.inclusion_tag("ui/chart.html")
def chart(
    chart: Chart, id: str = "", compact: bool = False, level: int = 2, numbers: bool = True
) -> dict[str, Any]:
    """A Plotly chart under a heading of this `level`; with `numbers`, also its data as a table."""
    if compact:
        chart = replace(chart, height=min(chart.height, COMPACT_HEIGHT))
    return {
        "chart": chart,
        "id": id,
        "compact": compact,
        "level": level,
        "height": chart.height,
        "figure": json.dumps(plotly_figure(chart), separators=(",", ":"), allow_nan=False),
        "numbers": _thinned(chart_table(chart)) if numbers and not compact else None,
    }


def _thinned(table: Table) -> Table:
    stride = -(-len(table.rows) // MOST_ROWS_UNDER_A_CHART)
    if stride <= 1:
        return table
    note = f"{table.note} One row in {stride} of {len(table.rows):,} is shown."
    return replace(table, rows=table.rows[::stride], note=note.strip(), highlight=())


@register.inclusion_tag("ui/table.html")
def table(table: Table, titled: bool = True, compact: bool = False) -> dict[str, Any]:
    """An HTML table that scrolls sideways where the screen is too narrow."""
    # The cells are joined here because a template loop takes twenty times as long.
    numeric = table.numeric_columns()
    body = table.texts()
    openings = [_opening(each, [row[n] for row in body]) for n, each in enumerate(numeric)]
    rows = []
    for index, texts in enumerate(body):
        cells = (f"{tag}{escape(text)}</td>" for tag, text in zip(openings, texts, strict=True))
        opening = '<tr class="highlight">' if index in table.highlight else "<tr>"
        rows.append(f"{opening}{''.join(cells)}</tr>")
    return {
        "table": table,
        "titled": titled,
        "compact": compact,
        "headings": list(zip(table.headings, numeric, strict=True)),
        "body": mark_safe("".join(rows)),
    }


def _opening(is_numeric: bool, texts: Sequence[str]) -> str:
    if is_numeric:
        return '<td class="num">'
    return '<td class="sentence">' if any(len(text) > SENTENCE for text in texts) else "<td>"


@register.inclusion_tag("ui/key_figures.html")
def key_figures(figures: KeyFigures | Sequence[KeyFigure]) -> dict[str, Any]:
    return {"figures": figures.items if isinstance(figures, KeyFigures) else figures}


@register.inclusion_tag("ui/blocks.html")
def blocks(blocks: Sequence[Block], cards: bool = True, level: int = 2) -> dict[str, Any]:
    """A document's blocks as HTML. Pass `cards=False` if they are inside a card already."""
    parts = [(type(block).__name__, block) for block in blocks]
    return {"parts": parts, "cards": cards, "level": level}


@register.inclusion_tag("ui/blocks.html")
def document(document: Document) -> dict[str, Any]:
    return blocks(document.blocks)


@register.filter
def svg_address(svg: str) -> str:
    """A data URL, so that a drawing is shown by `<img>`, where it can run no script."""
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
