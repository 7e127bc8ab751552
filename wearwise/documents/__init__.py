"""Charts, tables and documents, described once and rendered for pages, PDFs and spreadsheets."""

from wearwise.documents.chart import (
    Area,
    Axis,
    Band,
    Bars,
    Chart,
    HeatMap,
    Layer,
    Line,
    Marker,
    Points,
    Window,
    membership_chart,
)
from wearwise.documents.document import (
    Block,
    Bullets,
    Callout,
    Document,
    Drawing,
    Facts,
    Heading,
    KeyFigure,
    KeyFigures,
    PageBreak,
    Paragraph,
    Tone,
    tables_of,
)
from wearwise.documents.interactive import plotly_figure
from wearwise.documents.palette import GREY, INK, colour
from wearwise.documents.pdf import chart_svg, to_pdf
from wearwise.documents.spreadsheets import to_csv
from wearwise.documents.table import Cell, Column, Table
from wearwise.documents.tabulate import chart_table
from wearwise.documents.workbook import Sheet, to_xlsx

__all__ = [
    "GREY",
    "INK",
    "Area",
    "Axis",
    "Band",
    "Bars",
    "Block",
    "Bullets",
    "Callout",
    "Cell",
    "Chart",
    "Column",
    "Document",
    "Drawing",
    "Facts",
    "Heading",
    "HeatMap",
    "KeyFigure",
    "KeyFigures",
    "Layer",
    "Line",
    "Marker",
    "PageBreak",
    "Paragraph",
    "Points",
    "Sheet",
    "Table",
    "Tone",
    "Window",
    "chart_svg",
    "chart_table",
    "colour",
    "membership_chart",
    "plotly_figure",
    "tables_of",
    "to_csv",
    "to_pdf",
    "to_xlsx",
]
