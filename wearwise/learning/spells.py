"""Spells: stretches of a component's life that the model can follow without a break.

A finding that is better than the one before it is judged here, as a misreading or as a repair
that nobody recorded.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from wearwise.learning.kernel import Points
from wearwise.learning.lives import REPAIRED, Life
from wearwise.learning.wear import Setting

Improvements = Literal["judge", "misreading", "repair"]
Point = tuple[float, int, int, int, int]
"""A time, the best and the worst true state, the finding, and the repairs before: see `Points`."""

# A run of misses less likely than the first is not believed, nor followed below the second.
_CREDIBLE_MISSES, _TRACEABLE_MISSES = 0.01, 1e-4
_MOST_MISSES = 30


@dataclass
class Spell:
    start: tuple[float, float]
    """Between which times its first state began."""
    points: list[Point]
    is_new: bool = False
    failed: bool = False


@dataclass
class Cutter:
    """Cuts lives into spells, and counts in `assumed` what it had to assume."""

    setting: Setting
    improvements: Improvements = "judge"
    trusts_lone: bool = True
    """Whether an improvement on a lone worse finding, or in the last finding, is a misreading."""
    verdicts: Counter[str] = field(default_factory=Counter)
    """How many improvements were of that `lone` kind, and how many a `dip` between worse ones."""
    assumed: Counter[str] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        self._last = len(self.setting.study.states) - 1
        self._actions = [state.action for state in self.setting.study.states]
        self._credible, self._traceable = (
            min(int(math.log(chance) / math.log(self.setting.miss)), _MOST_MISSES)
            if self.setting.miss
            else 0
            for chance in (_CREDIBLE_MISSES, _TRACEABLE_MISSES)
        )

    def spells_of(self, life: Life) -> list[Spell]:
        """At least one. The last has no finding if the state is unknown at the life's end."""
        sights, spells = life.sights, []
        self.assumed["misreadings"] += life.disagreements
        if life.new_at is None:
            first = sights[0][0] if sights else life.end
            spell = self._unseen((-math.inf, first), self._last_left_alone())
        else:
            spell = Spell((life.new_at,) * 2, [(life.new_at, 0, 0, -1, -1)], is_new=True)
        worst, repairs, seen = 0, 0, False
        for index, (time, state) in enumerate(sights):
            if state == REPAIRED:
                if seen and self.setting.described[worst]:
                    spell.points.append((time, worst, self._last, -1, repairs))
                else:
                    self.assumed["undescribed_repairs"] += 1
                    spells.append(self._ended(spell, time))
                    spell = self._unseen((time, time), worst if seen else self._last_left_alone())
                worst, repairs, seen = 0, repairs + 1, False
                continue
            if state < worst:
                verdict = self._judge(spell, sights, index, worst)
                self.assumed["unrecorded_repairs" if verdict == "repair" else "misreadings"] += 1
                if verdict == "dip":
                    continue
                if verdict == "spike":
                    spell.points.pop()
                elif verdict == "repair":
                    spells.append(spell)
                    spell = self._unseen(self._unrecorded(spell, worst, time), state)
                    repairs += 1
                worst = worst if verdict == "miss" else state
            worst, seen = max(worst, state), True
            point = (time, worst, min(state + (self._traceable > 0), self._last), state, -1)
            if len(spell.points) == 1 and spell.points[0][3] < 0 and not spell.is_new:
                spell.points.clear()
            elif len(spell.points) == 1 and spell.is_new and time == life.new_at:
                spell.points[0], spell.is_new = (time, state, state, -1, -1), state == 0
                continue
            spell.points.append(point)
        spell.failed = life.failed
        spells.append(self._ended(spell, life.end, life.failed))
        return spells

    def _last_left_alone(self) -> int:
        acted_on = (index for index, action in enumerate(self._actions) if action != "none")
        return max(next(acted_on, self._last) - 1, 0)

    def _unseen(self, start: tuple[float, float], worst: int) -> Spell:
        return Spell(start, [(start[1], 0, worst, -1, -1)])

    def _ended(self, spell: Spell, time: float, failed: bool = False) -> Spell:
        """A hidden failure is not ruled out by the component's being in place."""
        if failed or (time > spell.points[-1][0] and not self.setting.study.hidden_failures):
            if failed and self.setting.study.hidden_failures:
                # The inspection that found the failure does not show it working.
                spell.points[1:] = [point for point in spell.points[1:] if point[0] < time]
            spell.points.append((time, 0, self._last, -1, -1))
        return spell

    def _judge(
        self, spell: Spell, sights: list[tuple[float, int]], index: int, worst: int
    ) -> Literal["miss", "dip", "spike", "repair"]:
        """A miss is a misreading that the study allows for. A dip or a spike is left out."""
        state = sights[index][1]
        later = []
        for _, each in sights[index + 1 : index + 2 + self._credible]:
            if each == REPAIRED:
                break
            later.append(each)
        missed = self._traceable > 0 and state == worst - 1
        if self.improvements == "repair":
            return "repair"
        if self.improvements == "misreading":
            return "miss" if missed else "dip"
        action = self._actions[worst]
        if action == "repair" or (action == "replace" and state == 0):
            return "repair"
        if missed and (len(later) < self._credible or max(later, default=0) >= worst):
            return "miss"
        if later and later[0] >= worst:
            self.verdicts["dip"] += 1
            return "dip"
        before = spell.points[-2:]
        alone = len(before) == 2 and before[1][3] == worst and before[0][1] <= state
        if (alone and action == "none") if later else state == worst - 1:
            self.verdicts["lone"] += 1
            if self.trusts_lone:
                return "spike" if later else "dip"
        return "repair"

    def _unrecorded(self, spell: Spell, worst: int, time: float) -> tuple[float, float]:
        """When it was done: at once if the finding called for it, or else at any time since."""
        last = spell.points[-1][0]
        first_sight = sum(point[3] == worst for point in spell.points[-2:]) == 1
        return (last, last) if first_sight and self._actions[worst] != "none" else (last, time)

    def settled(self, spell: Spell) -> Spell:
        """The spell from time 0, without true states that later findings rule out."""
        origin = spell.points[0][0]
        points: list[Point] = []
        ceiling, finding_after, run = self._last, -1, 0
        for time, low, high, finding, repairs in reversed(spell.points):
            if repairs >= 0:
                ceiling, finding_after = self._last, -1
            run = run + 1 if finding == finding_after else 1
            finding_after = finding
            ceiling = min(
                ceiling, high, finding if finding >= 0 and run > self._traceable else high
            )
            ceiling = max(ceiling, low)
            point = (time - origin, low, ceiling, finding, repairs)
            sure = low == ceiling == finding and not self._traceable
            if sure and len(points) > 1 and points[-1][1:] == points[-2][1:] == point[1:]:
                points.pop()  # of many findings alike, only the first and the last tell
            points.append(point)
        start = (spell.start[0] - origin, spell.start[1] - origin)
        return Spell(start, points[::-1], spell.is_new, spell.failed)


def is_followed(spell: Spell) -> bool:
    """Whether the spell starts from something known, and so tells of the wear."""
    _, low, high, finding, _ = spell.points[0]
    known = finding >= 0 or (low == high and (spell.is_new or low > 0))
    return known and spell.points[-1][0] > spell.points[0][0]


def points_of(spells: Sequence[Spell]) -> Points:
    """The spells as the kernel takes them."""
    first = np.cumsum([0, *(len(spell.points) for spell in spells)])
    flat = _columns(point for spell in spells for point in spell.points)
    lows, highs, findings, repairs = (np.ascontiguousarray(row, np.int64) for row in flat[1:])
    opens = np.append(0, (highs[1:] > lows[:-1]) | (repairs[:-1] >= 0)) + (repairs >= 0)
    most_open = int(np.add.reduceat(opens, first[:-1]).max()) if spells else 0
    starts = np.array([spell.start for spell in spells], float).reshape(-1, 2)
    return Points(first, starts, flat[0].copy(), lows, highs, findings, repairs, most_open + 1)


def _columns(points: Iterable[Point]) -> np.ndarray:
    return np.fromiter((value for point in points for value in point), float).reshape(-1, 5).T
