"""A quick estimate of any plan, from each mode's curve and the pattern of the stops.

It only proposes plans. Those that look best are then simulated on the whole asset.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wearwise.advice.plannable import FAIR, ODD, ROUND, plannable_intervals
from wearwise.arrays import Floats, Integers
from wearwise.assets.aims import objective_of, outage_burden
from wearwise.assets.curves import ModeCurve
from wearwise.assets.packages import Intervals, base_and_every
from wearwise.assets.schema import Asset
from wearwise.assets.windows import divides, fits_windows, window_hours
from wearwise.formatting import significant
from wearwise.montecarlo.model import repair_figures

UNUSUAL = ODD + 1
"""The roundness of a multiple of the base that is not itself among the plannable intervals."""
_MULTIPLES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 26, 30, 40, 52, 60, 80, 104, 120, 156, 260)
# The pattern of this many stops stands for all of them. Nearly every multiple divides it.
_STOPS = np.arange(1, 721)
# What an interval must gain over none, as a share of the mode's burden, by its roundness.
_ROUNDING = {ROUND: 0.005, FAIR: 0.007, ODD: 0.01, UNUSUAL: 0.015}
# In each of these series of multiples, every one divides the next.
_NESTS = (
    (1, 2, 4, 8, 16, 32, 64),
    (1, 2, 4, 8, 24, 48),
    (1, 2, 4, 12, 24, 48),
    (1, 2, 6, 12, 24, 48),
    (1, 3, 6, 12, 24, 48),
    (1, 3, 9, 18, 36),
    (1, 5, 10, 20, 60),
)
_MOST_SWEEPS = 6
# For each stop that fits no window. It outweighs even a limit.
_UNFIT = 1e40


class _Options(NamedTuple):
    """What one mode may do on one base. The first option is never."""

    every: Integers
    burdens: Floats
    """(options,) A year's, without the stops."""
    due: Floats
    """(options, stops) 1 where it is inspected."""
    hours: Floats
    """(options, stops) Of the inspection, and of an action drawn by its chance."""


class Sketch:
    """The plannable plans of an asset, with their estimated burden a year."""

    def __init__(self, asset: Asset, curves: Sequence[ModeCurve]) -> None:
        self.asset, self.curves = asset, curves
        objective = objective_of(asset)
        self.stop_burden = outage_burden(asset, objective, asset.stop.duration, asset.stop.cost)
        self.hour_burden = outage_burden(asset, objective, 1, 0)
        longest = max(curve.intervals[-2] for curve in curves)
        self._roundness = plannable_intervals(asset.clock, longest)

    def roundness(self, interval: float) -> int:
        return self._roundness.get(significant(interval, 12), UNUSUAL)

    def is_plannable(self, plan: Intervals) -> bool:
        base, _ = base_and_every(plan)
        if base is None or self.asset.windows:
            return fits_windows(self.asset, plan)
        return self.roundness(base) < UNUSUAL

    def bases(self) -> list[float]:
        """Those that a planner can enter, or with shutdown windows, their multiples."""
        shortest = min(curve.intervals[0] for curve in self.curves)
        longest = max(curve.intervals[-2] for curve in self.curves)
        steps = [window.every for window in self.asset.windows]
        if not steps:
            # On a ladder with wide rungs, the next below the shortest may be the only one near it.
            below = [each for each in self._roundness if each < shortest][-1:]
            return below + [each for each in self._roundness if each >= shortest]
        bases = {significant(step * each, 12) for step in steps for each in _MULTIPLES}
        bases |= {each for each in self._roundness if any(divides(step, each) for step in steps)}
        common, _ = base_and_every(tuple(steps))
        if common and common >= min(steps) / 12:
            bases.add(significant(common, 12))
        return sorted(each for each in bases if each <= longest * (1 + 1e-9))

    def best_alone(self, position: int) -> float:
        """The mode's best interval if each of its inspections needs a stop of its own."""
        curve, never = self.curves[position], [math.inf] * len(self.curves)
        intervals = [
            each
            for each in self.bases()
            if curve.intervals[0] * (1 - 1e-9) <= each <= curve.intervals[-2]
            and fits_windows(self.asset, (*never[:position], each, *never[position + 1 :]))
        ]
        options = np.array([math.inf, *intervals])
        burdens = curve.penalised(options) + self.stop_burden * self.asset.clock.year / options
        return float(options[burdens.argmin()])

    def on(self, base: float) -> "Patterns":
        return Patterns(self, base)

    def options(self, position: int, base: float) -> _Options:
        curve, study = self.curves[position], self.asset.modes[position].study
        rungs = [round(each / base) for each in self._roundness if divides(base, each)]
        low, high = curve.intervals[0] / base * (1 - 1e-9), curve.intervals[-2] / base * (1 + 1e-9)
        every = np.array([0, *sorted(n for n in {*rungs, *_MULTIPLES} if low <= n <= high)])
        intervals = np.where(every > 0, every * base, np.inf)
        rounding = [0, *(_ROUNDING[self.roundness(each)] for each in intervals[1:])]
        burdens = curve.penalised(intervals) + curve.burdens.min() * np.array(rounding)
        due = (_STOPS % every.clip(min=1)[:, None] == 0) * (every[:, None] > 0) * 1.0
        hours = due * study.actions.inspection.duration
        if self.asset.work == "at_once":
            draws = np.random.default_rng(position).random(len(_STOPS))
            repaired = [state.action == "repair" for state in study.states]
            repair = repair_figures(study, "duration")[repaired].mean() if any(repaired) else 0
            hours += due * (
                (draws < curve.at(curve.repairs, intervals)[:, None]) * repair
                + (1 - draws < curve.at(curve.replacements, intervals)[:, None])
                * study.actions.preventive_replacement.duration
            )
        return _Options(every, burdens, due, hours)


class Patterns:
    """The plans on one base. A choice is an index into each mode's options."""

    def __init__(self, sketch: Sketch, base: float) -> None:
        self.sketch, self.base, asset = sketch, base, sketch.asset
        self.modes = [sketch.options(position, base) for position in range(len(asset.modes))]
        self._parts = [list(asset.parts).index(mode.part) for mode in asset.modes]
        self._inspections = np.array([m.study.actions.inspection.duration for m in asset.modes])
        self._room = None
        if asset.windows:
            hours = [window_hours(asset, stop * base) for stop in _STOPS.tolist()]
            self._room = np.array(hours) * (1 + 1e-9) - asset.stop.duration

    def best(self) -> tuple[float, Intervals]:
        """The least burden that changing one mode at a time leads to, and its plan."""
        starts = [[int(mode.burdens.argmin()) for mode in self.modes]]
        if self._room is not None:
            starts.append([0] * len(self.modes))
        burden, choice = min(map(self._descend, starts))
        return burden, self._intervals(choice)

    def best_nested(self) -> tuple[float, Intervals]:
        """Likewise among the plans in which each package is due whenever a rarer one is."""
        found = []
        for nest in _NESTS:
            barred = [np.where(np.isin(m.every, (0, *nest)), 0, np.inf) for m in self.modes]
            start = [
                int((m.burdens + own).argmin()) for m, own in zip(self.modes, barred, strict=True)
            ]
            found.append(self._descend(start, barred))
        burden, choice = min(found)
        return burden, self._intervals(choice)

    def neighbours(self, plan: Intervals) -> Iterator[tuple[float, Intervals]]:
        """The plans that differ in one mode, with their burdens."""
        choice = [
            int(abs(mode.every - (0 if each == math.inf else each / self.base)).argmin())
            for mode, each in zip(self.modes, plan, strict=True)
        ]
        for position in range(len(choice)):
            for option, burden in enumerate(self._burdens(choice, position).tolist()):
                changed = self._intervals([*choice[:position], option, *choice[position + 1 :]])
                yield burden, changed

    def _descend(self, choice: list[int], barred: Sequence[Floats] = ()) -> tuple[float, list[int]]:
        # Those with the most to gain choose first, which matters where the windows are short.
        gains = [mode.burdens.min() - mode.burdens[0] for mode in self.modes]
        burden = math.inf
        for _ in range(_MOST_SWEEPS):
            before = list(choice)
            for position in np.argsort(gains).tolist():
                burdens = self._burdens(choice, position) + (barred[position] if barred else 0)
                choice[position], burden = int(burdens.argmin()), float(burdens.min())
            if choice == before:
                break
        return burden, choice

    def _burdens(self, choice: Sequence[int], position: int) -> Floats:
        """(options,) The asset's burden a year under each option of one mode."""
        sketch, own = self.sketch, self.modes[position]
        chosen = list(zip(self.modes, choice, strict=True))
        due = np.array([mode.due[option] for mode, option in chosen])
        due[position] = 0
        stopped = np.maximum(due.max(axis=0), own.due)
        each_stop = sketch.stop_burden * stopped
        if sketch.asset.work == "at_once":
            hours = np.array([mode.hours[option] for mode, option in chosen])
            hours[position] = 0
            saved = hours.sum(axis=0) + own.hours - self._work(hours, position, own.hours)
            each_stop -= sketch.hour_burden * saved
        others = (
            sum(mode.burdens[option] for mode, option in chosen) - own.burdens[choice[position]]
        )
        burdens = (
            others + own.burdens + each_stop.mean(axis=1) * sketch.asset.clock.year / self.base
        )
        if self._room is not None:
            inspecting = due * self._inspections[:, None]
            planned = self._work(inspecting, position, own.due * self._inspections[position])
            burdens += _UNFIT * (stopped * (planned > self._room)).sum(axis=1)
        return np.asarray(burdens)

    def _work(self, hours: Floats, position: int, own: Floats) -> Floats:
        """(options, stops) From the other modes' hours (modes, stops), and one mode's own."""
        if self.sketch.asset.work == "in_turn":
            return np.asarray(hours.sum(axis=0) + own)
        parts = np.zeros((max(self._parts) + 1, len(_STOPS)))
        for part, row in zip(self._parts, hours, strict=True):
            parts[part] += row
        return np.asarray(np.maximum(parts.max(axis=0), parts[self._parts[position]] + own))

    def _intervals(self, choice: Sequence[int]) -> Intervals:
        return tuple(
            significant(int(mode.every[option]) * self.base, 12) or math.inf
            for mode, option in zip(self.modes, choice, strict=True)
        )
