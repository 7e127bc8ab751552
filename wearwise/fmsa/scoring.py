"""MPN, FMPN and rank, and whether the ranking survives other shapes of set."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats
from wearwise.fmsa.rows import Row
from wearwise.fmsa.scale import Outline, Scale, system_of

# Rounding keeps arithmetic noise from breaking ties.
_DECIMALS = 6
OTHER_OUTLINES: tuple[Outline, ...] = ("trapezoid", "Gaussian")


@dataclass(frozen=True, slots=True)
class Score:
    mpn: float
    """The monitoring priority number, DET × SEV × DGN × PGN. The lowest needs attention first."""
    fmpn: float
    band: str
    rank: int
    """By FMPN, from 1; equal rows share a rank."""


@dataclass(frozen=True)
class ShapeCheck:
    outline: Outline
    scores: list[Score | None]
    overtaken: list[int]
    """Indexes of the rows that swap order with another. Parting a tie is no swap."""

    @property
    def holds(self) -> bool:
        return not self.overtaken


def score_rows(
    rows: Sequence[Row], scale: Scale | None = None, outline: Outline = "triangle"
) -> list[Score | None]:
    """Each row's score, or None where a grade is missing."""
    scale = scale or Scale()
    all_grades = [row.grades for row in rows]
    graded = [grades for grades in all_grades if grades]
    if not graded:
        return [None] * len(rows)
    distinct, inverse = np.unique(np.array(graded, dtype=float), axis=0, return_inverse=True)
    fmpns = system_of(scale, outline).infer_many(distinct)[:, 0].round(_DECIMALS)
    ranks = np.searchsorted(np.sort(fmpns[inverse.ravel()]), fmpns) + 1
    scores = {}
    for grades, fmpn, rank in zip(distinct.tolist(), fmpns.tolist(), ranks.tolist(), strict=True):
        mpn = round(math.prod(grades), _DECIMALS)
        scores[tuple(grades)] = Score(mpn, fmpn, scale.band_of(mpn).name, rank)
    return [scores[grades] if grades else None for grades in all_grades]


def ranked(scores: Sequence[Score | None]) -> list[tuple[int, Score]]:
    """The graded rows' indexes and scores, the most urgent first; MPN orders equal ranks."""
    graded = [(index, score) for index, score in enumerate(scores) if score]
    return sorted(graded, key=lambda pair: (pair[1].rank, pair[1].mpn))


def check_shapes(rows: Sequence[Row], scale: Scale | None = None) -> list[ShapeCheck]:
    """Score again with trapezoids and Gaussians in place of every triangle."""
    graded = [(n, score.fmpn) for n, score in enumerate(score_rows(rows, scale)) if score]
    before = np.array([fmpn for _, fmpn in graded])
    checks = []
    for outline in OTHER_OUTLINES:
        scores = score_rows(rows, scale, outline)
        after = np.array([score.fmpn for score in scores if score])
        swapped = _falls_behind(before, after) | _falls_behind(-before, -after)
        checks.append(ShapeCheck(outline, scores, [graded[n][0] for n in np.flatnonzero(swapped)]))
    return checks


def _falls_behind(before: Floats, after: Floats) -> NDArray[np.bool_]:
    """Which rows end below one that began strictly below them."""
    order = np.lexsort((after, before))
    swapped = np.zeros(len(order), dtype=bool)
    swapped[order] = np.maximum.accumulate(after[order]) > after[order]
    return swapped
