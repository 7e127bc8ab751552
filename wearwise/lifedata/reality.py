"""The reality check: a study's simulated time to first failure, against life data.

Two measures are taken, since either can miss what the other sees. The ratio of observed to
predicted failure rates shows a study that is wrong by a factor, even where few units have failed.
The gap between the shares failed shows curves that cross.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import INK, Axis, Callout, Chart, Line, Points
from wearwise.errors import InputError
from wearwise.formatting import clock_time, number, percent
from wearwise.lifedata.fits import CONFIDENCE, fit_exponential
from wearwise.lifedata.sample import LifeData
from wearwise.montecarlo import first_failures
from wearwise.study.schema import Study

Agreement = Literal["agrees", "undecided", "differs", "gross"]

HISTORIES = 1000
_DRAWN_POINTS = 300
_KNOTS = 25
_LEVELS: tuple[tuple[Agreement, float, float], ...] = (("gross", 3, 0.25), ("differs", 1.3, 0.05))
"""The factor on the rate, and the gap in the share failed, that must be exceeded beyond chance."""
_WIDEST_TELLING_BOUNDS = 10


@dataclass(frozen=True)
class RealityCheck:
    agreement: Agreement
    ratio: float
    """The observed failure rate over the simulated one, at equal ages."""
    ratio_bounds: tuple[float, float]
    finding: str
    chart: Chart

    def callout(self, source: str) -> Callout:
        """The verdict for the first page of a report. `source` names the data."""
        text = f"Checked against {source}. {self.finding}"
        if self.agreement == "gross":
            advice = "Do not rely on the study’s advice until this is explained."
            return Callout(f"{text} {advice}", "danger", "The failure records contradict the study")
        if self.agreement == "differs":
            return Callout(text, "warning", "The failure records differ from the study")
        if self.agreement == "undecided":
            return Callout(text, "info", "The failure records are too few to check the study")
        return Callout(text, "success", "No clear difference from the failure records")


def check_study(
    data: LifeData, study: Study, interval: float | None, conversion: float
) -> RealityCheck:
    """Compare the two, up to the end of the data or of the mission.

    The units were inspected every `interval`, or ran to failure if that is None. One unit of time
    in the data is `conversion` units on the study's clock.
    """
    lives = np.sort(first_failures(study, interval, trials=HISTORIES)) / conversion
    end, youngest = min(data.times[-1], study.mission / conversion), data.entries.min()
    if not (np.minimum(data.last_good, end) > data.entries).any():
        raise InputError("No unit was observed at an age within the study’s mission.")
    ratio, low, high = _rate_ratio(data, lives, end)
    alive = lives[lives > youngest]

    def modelled(ages: Floats) -> Floats:
        if not len(alive):
            return np.ones(len(ages))
        shares: Floats = np.searchsorted(alive, ages, side="right") / len(alive)
        return shares

    age, observed, excess = _widest_gap(data, end, modelled, max(len(alive), 1))
    agreement: Agreement = next(
        (
            name
            for name, factor, gap in _LEVELS
            if low > factor or high < 1 / factor or excess > gap
        ),
        "undecided" if high > _WIDEST_TELLING_BOUNDS * low else "agrees",
    )
    policy = f"inspected every {clock_time(interval, study.clock)}" if interval else "not inspected"
    shares = (
        f"By {clock_time(age * conversion, study.clock, 3)}, {percent(observed, 2)} have failed "
        f"in the data, and {percent(modelled(np.array([age]))[0], 2)} in the study when {policy}."
    )
    if youngest:
        shares += f" Both count from {clock_time(youngest * conversion, study.clock, 3)}."
    x = np.linspace(youngest, end, _DRAWN_POINTS)
    chart = Chart(
        "Time to first failure, observed and simulated",
        f"{shares} A wide gap means that the expert’s answers, or the way these units were run, "
        "deserve another look.",
        Axis(f"Time ({study.clock.unit})"),
        Axis("Share failed", percent=True, from_zero=True),
        [
            _observed_layer(data, x, conversion),
            Line(f"Simulated: {study.name}", x * conversion, modelled(x), colour=0),
        ],
    )
    study_is_worse = modelled(np.array([age]))[0] > observed
    if excess > 0 and (low > 1 if study_is_worse else high < 1):
        finding = f"The curves cross, so no one factor describes the difference. {shares}"
    else:
        finding = f"{_ratio_in_words(ratio, low, high)} {shares}"
    return RealityCheck(agreement, ratio, (low, high), finding, chart)


def _rate_ratio(data: LifeData, lives: Floats, end: float) -> tuple[float, float, float]:
    """The factor on the simulated hazard that fits the data best, and its bounds.

    Measured in simulated cumulative hazard, the data are exponential with that factor as rate.
    """
    hazard = _cumulative_hazard(lives, end)
    failed = data.failed & (data.times <= end)
    times = np.minimum(np.where(failed, data.times, data.last_good), end)
    kept = times > data.entries
    exponential = fit_exponential(
        LifeData(
            hazard(times[kept]),
            failed[kept],
            data.counts[kept],
            last_good=hazard(np.minimum(data.last_good, end)[kept]),
            entries=hazard(data.entries[kept]),
        )
    )
    low, high = exponential.rate_bounds
    # The simulation is a sample too. If nothing failed in it, its rate has only an upper bound.
    simulated = int((lives <= end).sum())
    noise = math.exp(1.645 / math.sqrt(simulated)) if simulated else 6
    return exponential.rate, low / noise, high * noise if simulated else math.inf


def _cumulative_hazard(lives: Floats, end: float) -> Callable[[Floats], Floats]:
    """Of the sorted simulated `lives`, as a rising broken line that goes on to `end`."""
    failures = int((lives <= end).sum())
    ranks = np.unique(np.linspace(0, failures, min(_KNOTS, failures // 10 + 2)).astype(int))[1:]
    ages, first = np.unique(np.append(0, lives[ranks - 1]), return_index=True)
    hazards = -np.log1p(-np.append(0, ranks) / (len(lives) + 1))[first]
    if ages[-1] < end:
        if failures < len(lives):
            last = -math.log1p(-(failures + 0.5) / (len(lives) + 1))
        else:  # every history has failed, so the mean rate so far goes on
            last = max(hazards[-1], 1) * end / max(ages[-1], end * 1e-9)
        ages, hazards = np.append(ages, end), np.append(hazards, last)
    return lambda times: np.where(times > 0, np.maximum(np.interp(times, ages, hazards), 1e-15), 0)


def _widest_gap(
    data: LifeData, end: float, modelled: Callable[[Floats], Floats], histories: int
) -> tuple[float, float, float]:
    """The age at which the shares failed differ most beyond chance, the observed share there,
    and by how much the gap exceeds chance.
    """
    estimate = data.estimate
    # Within a step the estimate is not defined, so only its two ends are compared.
    ages = np.concatenate([estimate.starts, estimate.ends, [end]])
    before = np.append(1, estimate.reliability)[:-1]
    reliability = np.concatenate([before, estimate.reliability, estimate.at(np.array([end]))])
    inside = ((estimate.starts < end) & (end < estimate.ends)).any()
    usable = np.append(ages[:-1] <= end, not inside)
    ages, reliability = ages[usable], reliability[usable]
    by_entry = np.argsort(data.entries)
    entered = np.append(0, np.cumsum(data.counts[by_entry]))
    left = np.append(0, np.cumsum(data.counts))
    watched = entered[np.searchsorted(data.entries[by_entry], ages, "right")]
    watched -= left[np.searchsorted(data.times, ages)]
    # Peto's effective sample size, in the Kolmogorov–Smirnov margin at 95 %.
    effective = np.clip(watched / np.maximum(reliability, 1 / data.units), 1, entered[-1])
    if data.late_entries:  # a thin start leaves its error in all that follows
        order = np.argsort(ages)
        thin = np.where(np.isin(ages, estimate.ends), effective, math.inf)[order]
        effective[order] = np.minimum(effective[order], np.minimum.accumulate(thin))
    chance = 1.36 * np.sqrt(1 / effective + 1 / histories)
    excess = np.abs(1 - reliability - modelled(ages)) - chance
    worst = int(excess.argmax())
    return float(ages[worst]), float(1 - reliability[worst]), float(excess[worst])


def _observed_layer(data: LifeData, ages: Floats, conversion: float) -> Line | Points:
    if not data.found_later:
        shares = 1 - data.estimate.at(ages)
        return Line("Observed (Kaplan–Meier)", ages * conversion, shares, INK, steps=True)
    ends = data.estimate.ends[data.estimate.ends <= ages[-1]]
    ends = ends[:: 1 + len(ends) // _DRAWN_POINTS]
    return Points("Observed (Turnbull)", ends * conversion, 1 - data.estimate.at(ends), INK)


def _ratio_in_words(ratio: float, low: float, high: float) -> str:
    if not ratio:
        return f"No unit failed, so the rate is at most {number(high, 2)} times the study’s."
    if math.isinf(high):
        return f"At equal ages, units failed at least {number(low, 2)} times as often as predicted."
    bounds = f"{percent(CONFIDENCE)} bounds"
    if ratio < 0.5:
        return (
            f"At equal ages, the study predicts failures {number(1 / ratio, 2)} times as often as "
            f"they happened ({bounds} {number(1 / high, 2)} to {number(1 / low, 2)})."
        )
    return (
        f"At equal ages, units failed {number(ratio, 2)} times as often as the study predicts "
        f"({bounds} {number(low, 2)} to {number(high, 2)})."
    )
