"""The chance of what was seen in a spell, summed over the unseen times at which states began.

The walk goes from one record to the next. For each state it keeps *entries*: stretches of time in
which the state may have begun, each with a weight. Wherever the state may have changed, the gap
between two records is cut into cells, and the weight that flows into a cell is spread evenly over
it. The flows themselves are exact, so a stay may be much shorter or narrower than a cell.
"""

import math
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.compiled import kernel, step
from wearwise.learning.laws import Laws, remaining_of, summed_tail_at, tail_at

# An entry whose ends are equal weighs a chance, and any other a density. One that begins at minus
# infinity is a state of unknown age.
_FROM, _TO, _WEIGHT = range(3)
_NEGLIGIBLE = 1e-12


class Points(NamedTuple):
    """The records of many spells, end to end."""

    first: Integers
    """(spells + 1,) Where each spell's points begin."""
    starts: Floats
    """(spells, 2) Between which times the state of the first point began."""
    times: Floats
    """(points,) In the clock's unit. The rest have this shape too."""
    lows: Integers
    highs: Integers
    """The best and the worst state that the component can truly have been in."""
    findings: Integers
    """The state that was reported, or -1."""
    repairs: Integers
    """At a repair, how many came before it. Otherwise -1."""
    most_open: int
    """The most gaps of one spell in which the state may have changed."""


class Grid(NamedTuple):
    """How finely gaps are cut. It stays fixed during a fit, to keep the likelihood smooth."""

    steps: Floats
    """(states,) The longest cell in a gap that concerns the state."""
    fewest: int
    most: int


class Ends(NamedTuple):
    """The chance of each spell's findings and of no failure. Multiply by exp(`scales`)."""

    states: Floats
    """(walks, states) And of being in the state at the last point."""
    before: Floats
    """(walks,) Up to the point before the last."""
    scales: Floats
    work: Floats
    """(walks,) How many pairs of an entry and a cell it took."""
    spent: Floats
    """(walks, states) The mean time in the state so far. Below 0: since it was first seen."""


def walked(points: Points, laws: Laws, grid: Grid, spells: Integers, cases: Integers) -> Ends:
    """Walk each of `spells` (walks,) under the matching one of `cases` (walks,)."""
    walks, states = len(spells), len(laws.rates)
    ends = Ends(*(np.zeros(each) for each in [(walks, states), *[walks] * 3, (walks, states)]))
    entries = np.empty((states, points.most_open * (grid.most + 1) + 2, 3))
    counts, edges = np.zeros(states, np.int64), np.empty((2, max(grid.most, states) + 1))
    _walk_all(points, laws, grid, spells, cases, entries, counts, edges, ends)
    return ends


@kernel
def _walk_all(
    points: Points,
    laws: Laws,
    grid: Grid,
    spells: Integers,
    cases: Integers,
    entries: Floats,
    counts: Integers,
    edges: Floats,
    ends: Ends,
) -> None:
    for walk in range(len(spells)):
        spell, case = spells[walk], cases[walk]
        first, last = points.first[spell], points.first[spell + 1] - 1
        _begin(points, laws, spell, case, entries, counts)
        for point in range(first, last + 1):
            now = points.times[point]
            if point > first and now > points.times[point - 1]:
                ends.work[walk] += _wear(points, laws, grid, point, case, entries, counts, edges)
            _observe(points, laws, point, entries, counts)
            if point < last and points.repairs[point] >= 0:
                done = points.repairs[point]
                ends.scales[walk] += _repair(laws, case, done, now, entries, counts, edges[0])
            if point < last - 1:
                continue
            for state in range(len(counts)):
                total = spent = 0.0
                for entry in range(counts[state]):
                    start, end = entries[state, entry, _FROM], entries[state, entry, _TO]
                    weight = entries[state, entry, _WEIGHT]
                    weight *= remaining_of(laws, case, state, start, end, now)
                    total += weight
                    known = start > -math.inf
                    spent += weight * (now - (start + end) / 2 if known else end - now - 1e-300)
                if point < last:
                    ends.before[walk] += total
                elif total > 0:
                    ends.states[walk, state], ends.spent[walk, state] = total, spent / total


@step
def _begin(
    points: Points, laws: Laws, spell: int, case: int, entries: Floats, counts: Integers
) -> None:
    """The first point is taken as given: each state that it allows has a chance of 1."""
    first = points.first[spell]
    now = points.times[first]
    for state in range(len(counts)):
        counts[state] = 0
    for state in range(points.lows[first], points.highs[first] + 1):
        start, end, chance = points.starts[spell, 0], points.starts[spell, 1], 1.0
        if state == len(counts) - 1:
            start = end = now
        elif start == -math.inf and points.findings[first] < 0:
            chance = laws.times[case, state] / laws.times[case, 0]
        remaining = remaining_of(laws, case, state, start, end, now)
        if remaining < 1e-100:
            start, end = -math.inf, now
            remaining = remaining_of(laws, case, state, start, end, now)
        _add(entries, counts, state, start, end, chance / remaining)


@step
def _add(
    entries: Floats, counts: Integers, state: int, start: float, end: float, weight: float
) -> None:
    entry = counts[state]
    entries[state, entry, _FROM], entries[state, entry, _TO] = start, end
    entries[state, entry, _WEIGHT] = weight
    counts[state] += 1


@step
def _wear(
    points: Points,
    laws: Laws,
    grid: Grid,
    point: int,
    case: int,
    entries: Floats,
    counts: Integers,
    edges: Floats,
) -> int:
    """Add the entries of the gap that ends at this point. Returns the work that it took."""
    best, worst = 0, points.highs[point]
    while best < worst and counts[best] == 0:
        best += 1
    if best >= worst:
        return 0
    since, now = points.times[point - 1], points.times[point]
    finest = math.inf
    for state in range(best, worst + 1):
        finest = min(finest, grid.steps[state])
    cells = int(max(min(np.ceil((now - since) / finest), grid.most), grid.fewest))
    width, work = (now - since) / cells, 0
    for state in range(best, worst):
        work += counts[state] * (cells + 1)
        _flow(laws, case, state, since, width, cells, entries, counts, edges)
        thin = state + 2 < len(counts) and width < 1e-6 * laws.times[case, state + 1]
        for cell in range(cells):
            start, end, flow = since + cell * width, since + (cell + 1) * width, edges[0, cell]
            if flow > 0 and (thin or start == end):
                _add(entries, counts, state + 1, start, start, flow)
            elif flow > 0:
                _add(entries, counts, state + 1, start, end, flow / width)
    return work


@step
def _flow(
    laws: Laws,
    case: int,
    state: int,
    since: float,
    width: float,
    cells: int,
    entries: Floats,
    counts: Integers,
    edges: Floats,
) -> None:
    """Put in `edges[0]` the weight that leaves the state for the next one in each cell.

    A gamma stay that failures cut short is a quicker gamma stay. Its distribution is taken as a
    tail plus a step or a ramp, whose differences are formed apart so that no tail is rounded off.
    """
    shape = laws.axes[state, 0]
    hastening = laws.rates[state] * laws.times[case, state] / shape
    speed = shape / laws.times[case, state] + laws.rates[state]
    surviving = math.exp(-shape * math.log1p(hastening))
    for cell in range(cells):
        edges[0, cell] = 0.0
    known = math.nan  # the time whose tails `edges[1]` holds, from the entry before
    for entry in range(counts[state]):
        start, end = entries[state, entry, _FROM], entries[state, entry, _TO]
        weight = surviving * entries[state, entry, _WEIGHT] / (1.0 if start == end else speed)
        last_tail = last_ramp = 0.0
        for edge in range(cells + 1):
            time = since + edge * width
            age = speed * (time - end)
            if start == end:
                tail, ramp = tail_at(laws, state, age), 1.0 if age >= shape else 0.0
            else:
                tail = edges[1, edge]
                if start != known:
                    tail = summed_tail_at(laws, state, speed * (time - start))
                edges[1, edge] = summed_tail_at(laws, state, age)
                tail -= edges[1, edge]
                ramp = min(max(age - shape, speed * (start - end)), 0.0)
            if edge:
                edges[0, edge - 1] += weight * max((tail - last_tail) + (ramp - last_ramp), 0.0)
            last_tail, last_ramp = tail, ramp
        known = math.nan if start == end else end


@step
def _observe(points: Points, laws: Laws, point: int, entries: Floats, counts: Integers) -> None:
    finding = points.findings[point]
    for state in range(len(counts)):
        if state < points.lows[point] or state > points.highs[point]:
            counts[state] = 0
        elif laws.miss > 0 and finding >= 0 and state > 0:
            for entry in range(counts[state]):
                entries[state, entry, _WEIGHT] *= 1 - laws.miss if state == finding else laws.miss


@step
def _repair(
    laws: Laws, case: int, done: int, now: float, entries: Floats, counts: Integers, held: Floats
) -> float:
    """Deal the weight out among a repair's outcomes. Returns the logarithm of its total."""
    states, row, total = len(counts), min(done, len(laws.outcomes) - 1), 1e-300
    for state in range(states):
        held[state] = 0.0
        for entry in range(counts[state]):
            start, end = entries[state, entry, _FROM], entries[state, entry, _TO]
            remaining = remaining_of(laws, case, state, start, end, now)
            held[state] += entries[state, entry, _WEIGHT] * remaining
        total += held[state]
    for state in range(states):
        before, counts[state] = counts[state], 0
        for entry in range(before):
            start, end = entries[state, entry, _FROM], entries[state, entry, _TO]
            weight = entries[state, entry, _WEIGHT] * laws.outcomes[row, state, states] / total
            if weight * remaining_of(laws, case, state, start, end, now) > _NEGLIGIBLE:
                _add(entries, counts, state, start, end, weight)
        arriving = 0.0
        for repaired in range(states):
            arriving += held[repaired] * laws.outcomes[row, repaired, state]
        _add(entries, counts, state, now, now, arriving / total)
    return math.log(total)
