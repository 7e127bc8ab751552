"""Cooke's classical model: weights that experts earn on questions with known answers.

An expert's calibration is the chance that true values would fall among the quantiles as
unevenly as they did, if the quantiles were right. Information is how narrow the quantiles are,
against a uniform background. A weight is their product, or 0 below a cut-off.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, rel_entr

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.experts.seeds import Seeds, check_values
from wearwise.formatting import count, listing
from wearwise.records import Record
from wearwise.text import quoted

OVERSHOOT = 0.1
"""A question's range is widened by this share at each end."""
FEW_SEEDS = 8
"""With fewer seed questions, luck decides much of a calibration."""
# A pool's quantile may miss by rounding a true value that it should equal.
_ROUNDING = 1e-12


class Score(Record):
    """How well one expert, or a pool, did on the seed questions."""

    calibration: float
    information: float
    """The mean over the seed questions."""
    information_all: float
    """The mean over all questions."""
    bins: tuple[int, ...]
    """How many true values fell below the first quantile, between each two, and above the last."""

    @property
    def combined(self) -> float:
        return self.calibration * self.information


class ExpertScore(Score):
    name: str
    weight: float
    """The global weight at the best cut-off. A panel's weights add up to 1."""


class PoolScore(Score):
    cut_off: float
    """An expert with a lower calibration has no weight."""
    quantiles: dict[str, tuple[float, ...]]
    """By question, in its own unit. A question that no expert with weight answered has none."""


class Weighting(Record):
    """The experts' scores and weights, and how their pools score in turn."""

    experts: tuple[ExpertScore, ...]
    pool: PoolScore
    """With global weights, at the cut-off that gives the pool its best combined score."""
    other_pools: dict[str, PoolScore]
    """With "equal" weights; with global weights and "no_cut_off"; and with "item" weights, which
    use each question's own information, at their best cut-off."""
    levels: tuple[float, ...]
    seeds: int
    """The fewest seed questions that any expert answered, on which every calibration rests."""


def weigh(seeds: Seeds) -> Weighting:
    """Score each expert, and find the weights under which their pool scores best."""
    panel = _Panel.of(seeds)
    scores = [panel.score(each) for each in panel.quantiles]
    calibrations = np.array([score.calibration for score in scores])
    if not calibrations.any():
        raise InputError("Every expert’s calibration is 0, so the answers earn no weights.")
    combined = np.array([[score.combined] for score in scores])
    by_item = calibrations[:, None] * np.nan_to_num(panel.information(panel.quantiles))

    def best(weights: Floats) -> PoolScore:
        """Of equal pools, that with the most experts."""
        pools = (
            panel.pool(weights * (calibrations >= cut_off)[:, None], cut_off)
            for cut_off in np.unique(calibrations[calibrations > 0]).tolist()
        )
        return max(pools, key=lambda pool: float(f"{pool.combined:.9e}"))

    pool = best(combined)
    earned = combined[:, 0] * (calibrations >= pool.cut_off)
    return Weighting(
        experts=tuple(
            ExpertScore(**score.model_dump(), name=name, weight=weight)
            for score, name, weight in zip(
                scores, seeds.experts, earned / earned.sum(), strict=True
            )
        ),
        pool=pool,
        other_pools={
            "equal": panel.pool(np.ones_like(combined), 0),
            "no_cut_off": panel.pool(combined, 0),
            "item": best(by_item),
        },
        levels=tuple(seeds.levels),
        seeds=panel.fewest,
    )


def cautions_of(weighting: Weighting) -> list[str]:
    """What should be known before earned weights are trusted."""
    cautions = []
    fewest, most = weighting.seeds, max(sum(each.bins) for each in weighting.experts)
    if fewest < most:
        behind = listing(each.name for each in weighting.experts if sum(each.bins) == fewest)
        cautions.append(
            f"{behind} answered only {fewest} of the {most} seed questions that another did. So "
            f"everyone’s calibration is judged as leniently as on {count(fewest, 'question')}."
        )
    if fewest < FEW_SEEDS:
        cautions.append(
            f"With {count(fewest, 'seed question')}, luck decides much of a calibration. Use "
            f"{FEW_SEEDS} or more."
        )
    if weighting.other_pools["equal"].combined > weighting.pool.combined * (1 + 1e-9):
        cautions.append("On these questions, equal weights score better than the earned ones.")
    if out := [each.name for each in weighting.experts if not each.weight]:
        cautions.append(f"Below the cut-off, and so without weight: {listing(out)}.")
    return cautions


@dataclass(frozen=True)
class _Panel:
    """The answers on the scale on which they are scored, with each question's range."""

    seeds: Seeds
    quantiles: Floats
    truths: Floats
    lows: Floats
    highs: Floats
    fewest: int

    @classmethod
    def of(cls, seeds: Seeds) -> "_Panel":
        _check(seeds)
        quantiles, truths = seeds.quantiles.astype(float), seeds.truths.astype(float)
        quantiles[~seeds.answered] = np.nan
        logarithmic = np.array(seeds.logarithmic, dtype=bool)
        quantiles[:, logarithmic] = np.log(quantiles[:, logarithmic])
        truths[logarithmic] = np.log(truths[logarithmic])
        values = np.vstack([quantiles[..., 0], quantiles[..., -1], truths])
        least, most = np.fmin.reduce(values), np.fmax.reduce(values)
        margin = OVERSHOOT * (most - least)
        fewest = int((seeds.answered & seeds.is_seed).sum(axis=1).min())
        return cls(seeds, quantiles, truths, least - margin, most + margin, fewest)

    @property
    def chances(self) -> Floats:
        """(levels + 1,) Of each bin."""
        return np.diff([0, *self.seeds.levels, 1])

    def information(self, quantiles: Floats) -> Floats:
        """(..., questions) from (..., questions, levels); NaN where there is no answer."""
        span = (self.highs - self.lows)[:, None]
        widths = np.diff((quantiles - self.lows[:, None]) / span, prepend=0, append=1)
        return np.asarray(rel_entr(self.chances, widths).sum(axis=-1))

    def score(self, quantiles: Floats) -> Score:
        """Of one expert's or pool's quantiles (questions, levels)."""
        information = self.information(quantiles)
        scored = self.seeds.is_seed & ~np.isnan(information)
        truths = self.truths - _ROUNDING * (self.highs - self.lows)
        places = (truths[:, None] > quantiles).sum(axis=1)[scored]
        bins = np.bincount(places, minlength=len(self.chances))
        surprise = max(rel_entr(bins / bins.sum(), self.chances).sum(), 0)
        return Score(
            calibration=float(chdtrc(len(self.seeds.levels), 2 * self.fewest * surprise)),
            information=float(information[scored].mean()),
            information_all=float(np.nanmean(information)),
            bins=tuple(bins.tolist()),
        )

    def pool(self, weights: Floats, cut_off: float) -> PoolScore:
        """The mixture of the experts' distributions. `weights` is (experts, 1 or questions)."""
        weights = weights * self.seeds.answered
        mixed = np.array([self._mixed(n, each) for n, each in enumerate(weights.T)])
        own_unit = mixed.copy()
        logarithmic = np.array(self.seeds.logarithmic, dtype=bool)
        own_unit[logarithmic] = np.exp(mixed[logarithmic])
        return PoolScore(
            **self.score(mixed).model_dump(),
            cut_off=cut_off,
            quantiles={
                question: tuple(values.tolist())
                for question, values in zip(self.seeds.questions, own_unit, strict=True)
                if not np.isnan(values).any()
            },
        )

    def _mixed(self, question: int, weights: Floats) -> Floats:
        """(levels,) Each distribution function is straight between its quantiles."""
        levels, taken = self.seeds.levels, weights > 0
        if not taken.any():
            return np.full(len(levels), np.nan)
        low, high = self.lows[question], self.highs[question]
        answers = self.quantiles[taken, question]
        corners = np.unique([low, *answers.ravel(), high])
        each = [np.interp(corners, [low, *answer, high], [0, *levels, 1]) for answer in answers]
        mixture = np.average(each, axis=0, weights=weights[taken])
        return np.asarray(np.interp(levels, mixture, corners))


def _check(seeds: Seeds) -> None:
    levels = [0, *seeds.levels, 1]
    if len(seeds.levels) < 2 or (np.diff(levels) <= 0).any():
        raise InputError("Give at least two quantiles, at rising chances between 0 and 1.")
    if not seeds.is_seed.any():
        raise InputError("No question that was answered has a true value, so nobody can be scored.")
    for name, answered in zip(seeds.experts, seeds.answered, strict=True):
        if not (answered & seeds.is_seed).any():
            raise InputError(f"{quoted(name)} has answered no seed question, so cannot be scored.")
    for index, question in enumerate(seeds.questions):
        given = [*seeds.quantiles[seeds.answered[:, index], index], seeds.truths[[index]]]
        try:
            for values in given:
                check_values(values.tolist(), seeds.logarithmic[index])
        except InputError as error:
            raise InputError(f"Question {quoted(question)}: {error}") from None
