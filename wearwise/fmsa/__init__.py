"""Fuzzy failure mode and symptoms analysis: which failure mode is monitored worst."""

from wearwise.fmsa.comparison import compare_worksheets
from wearwise.fmsa.reading import read_worksheet
from wearwise.fmsa.rows import Row
from wearwise.fmsa.scale import Band, Scale
from wearwise.fmsa.scoring import Score, check_shapes, score_rows

__all__ = [
    "Band",
    "Row",
    "Scale",
    "Score",
    "check_shapes",
    "compare_worksheets",
    "read_worksheet",
    "score_rows",
]
