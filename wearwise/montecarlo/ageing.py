"""How fast each state is passed through, under any conditions that the factors can bring."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.compiled import kernel
from wearwise.errors import InputError
from wearwise.fuzzy.operators import BY_VALUES
from wearwise.montecarlo.distributions import CELLS, Atoms
from wearwise.montecarlo.paths import Paths, changes_per_unit, long_run_atoms, processes_of
from wearwise.montecarlo.shortcut import is_numerical, on_strips
from wearwise.study.courses import lowered
from wearwise.study.schema import Ageing, FuzzySet, LinearSet, Operators, Study
from wearwise.study.systems import ageing_system, ageing_system_from

# Up to this many combinations of atoms are inferred ahead; beyond it, each segment is inferred.
_TABLE_LIMIT = 25_000
# Few enough to tabulate two continuous factors together.
_COARSE_CELLS = 96
# What ageing one segment in one state costs, counted in events of the walk.
_LOOK_UP_EFFORT, _POLYGON_EFFORT, _SAMPLE_EFFORT, _QUADRATURE_EFFORT = 0.6, 10, 0.7, 5000
_STRIP_EFFORT = 0.1
# Beyond this many, conditions that need a numerical method are inferred on strips.
_MOST_EXACT_ROWS = 2000
_PROBES, _CHECKING_PROBES = 256, 64
_THRESHOLD_QUANTILES = 256


class AgeingRates:
    """Rates of progress, 1/T, for every state but the last, per clock unit."""

    def __init__(self, study: Study) -> None:
        self._study = study = lowered(study)
        self._system = ageing_system(study) if len(study.states) > 1 else None
        self._atoms = [long_run_atoms(factor) for factor in study.factors]
        self._usual = np.array([atoms.values[atoms.weights.argmax()] for atoms in self._atoms])
        reads = [self._varying_factors(state.name) for state in study.states[:-1]]
        self._varying = sorted({index for indexes in reads for index in indexes})
        cells = CELLS
        if not _fit_a_table(self._atoms, reads):
            coarse = [long_run_atoms(factor, _COARSE_CELLS) for factor in study.factors]
            if _fit_a_table(coarse, reads):
                self._atoms, cells = coarse, _COARSE_CELLS
        self.processes = processes_of(study.factors, self._varying, cells)
        self._changes_per_mission = study.mission * sum(
            changes_per_unit(study.factors[index]) for index in self._varying
        )
        self.varying_states = [state for state, indexes in enumerate(reads) if indexes]
        """The states whose rate changes along a path, in the order of `along`'s rows."""
        rows = max((_combinations(self._atoms, indexes) for indexes in reads), default=0)
        if self._system and is_numerical(study.ageing) and rows > _MOST_EXACT_ROWS:
            self._system = on_strips(self._system, self._probes(_CHECKING_PROBES))
        self.typical = self._rates(self._probes(), list(range(len(reads)))).mean(axis=0)
        """The long-run mean rates: exact for the other states, estimates for those."""
        self._table: Floats | None = None
        if _fit_a_table(self._atoms, reads):
            self._tabulate([reads[state] for state in self.varying_states])

    @property
    def tabulated(self) -> bool:
        return self._table is not None

    @property
    def slow(self) -> bool:
        """Whether every segment needs a numerical integration."""
        return is_numerical(self._study.ageing) and not (self.tabulated or self._strips)

    @property
    def _strips(self) -> int:
        return (self._system and self._system.operators.strips) or 0

    @property
    def effort(self) -> float:
        """About what one history's path costs, counted in events of the walk."""
        samples = self._study.ageing.operators.samples or 0
        quick = _POLYGON_EFFORT + samples * _SAMPLE_EFFORT + self._strips * _STRIP_EFFORT
        inference = _QUADRATURE_EFFORT if self.slow else quick
        each = _LOOK_UP_EFFORT if self.tabulated else inference
        return self._changes_per_mission * len(self.varying_states) * each

    def along(self, paths: Paths) -> Floats:
        """The rate of each of the `varying_states` (rows) in each segment."""
        if self._table is not None:
            rates = np.empty((len(self.varying_states), len(paths.starts)))
            _look_up(paths.atoms, self._strides, self._origins, self._table, rates)
            return rates
        conditions = np.tile(self._usual, (len(paths.starts), 1))
        conditions[:, self._varying] = self.processes.values[paths.atoms[:, : len(paths.starts)]].T
        return np.ascontiguousarray(self._rates(conditions, self.varying_states).T)

    def widths(self) -> Floats:
        """Each state's width on the axis of effective age: T at the nominal conditions."""
        nominal = np.array([list(self._nominal().values())])
        return np.reciprocal(self._rates(nominal, list(range(len(self.typical)))).ravel())

    def threshold_quantiles(self) -> Floats:
        """For each state, equally likely multiples of its width, with a mean of 1.

        Their density is the fuzzy transition time at the nominal conditions.
        """
        quantiles = np.ones((len(self.typical), _THRESHOLD_QUANTILES))
        if self._system is None:
            return quantiles
        shares = (np.arange(_THRESHOLD_QUANTILES) + 0.5) / _THRESHOLD_QUANTILES
        system = self._system
        if system.operators.defuzzifier in BY_VALUES:  # which would leave no set to draw from
            system = replace(system, operators=replace(system.operators, defuzzifier="centroid"))
        outputs = system.explain(self._nominal()).outputs
        for row, state in zip(quantiles, self._study.states, strict=False):
            output = outputs[state.name]
            if len(output.xs) < 2:
                continue
            edges = np.linspace(min(output.xs), max(output.xs), 16_385)
            times = (edges[:-1] + edges[1:]) / 2
            mass = np.cumsum(np.interp(times, output.xs, output.memberships) * (times > 0))
            if mass[-1] > 0:
                row[:] = times[np.searchsorted(mass, shares * mass[-1])]
                row /= row.mean()
        return quantiles

    @cached_property
    def set_shares(self) -> list[dict[str, float]]:
        """For each state but the last, how much of its wear each time set accounts for.

        These are the rules' strengths under the long-run conditions, weighted by the rate there.
        """
        if self._system is None:
            return []
        ageing, probes = self._study.ageing, self._probes()
        names = [state.name for state in self._study.states]
        rates = self._rates(probes, list(range(len(self.typical))))
        shares: list[dict[str, float]] = [{} for _ in self.typical]
        operators = Operators(conjunction=ageing.operators.conjunction)
        for word in dict.fromkeys(rule.then for rule in ageing.rules):
            sets: dict[str, FuzzySet] = {name: float(name == word) for name in ageing.sets}
            marked = Ageing(sets=sets, rules=ageing.rules, operators=operators)
            strengths = ageing_system_from(names, self._study.factors, marked).infer_many(probes)
            for own, share in zip(shares, np.average(strengths, 0, rates), strict=True):
                if share > 0:
                    own[word] = float(share)
        return shares

    def slowing(self, factor: int, share: float) -> Floats:
        """(states but the last,) How many times longer each lasts if a factor's values move.

        They move by this share of its range. Categories cannot move, nor values into a gap.
        """
        variable, probes = self._study.factors[factor], self._probes()
        low, high = variable.range
        if not variable.categorical:
            probes[:, factor] = np.clip(probes[:, factor] + share * (high - low), low, high)
        try:
            moved: Floats = self._rates(probes, list(range(len(self.typical)))).mean(axis=0)
        except InputError:
            moved = self.typical
        return np.asarray(self.typical / moved)

    def _nominal(self) -> dict[str, float]:
        return {f.name: float(np.clip(f.nominal, *f.range)) for f in self._study.factors}

    def _varying_factors(self, state: str) -> tuple[int, ...]:
        names: set[str] = set()
        for rule in self._study.ageing.rules:
            if rule.state == state:
                names.update(rule.conditions)
                consequent = self._study.ageing.sets[rule.then]
                if isinstance(consequent, LinearSet):
                    names.update(consequent.coefficients)
        return tuple(
            index
            for index, factor in enumerate(self._study.factors)
            if factor.name in names and len(self._atoms[index].values) > 1
        )

    def _probes(self, count: int = _PROBES) -> Floats:
        """A Latin hypercube of conditions."""
        conditions = np.tile(self._usual, (count if self._varying else 1, 1))
        for index in self._varying:
            order = np.random.default_rng(index).permutation(count)
            conditions[:, index] = self._atoms[index].quantiles((order + 0.5) / count)
        return conditions

    def _tabulate(self, reads: list[tuple[int, ...]]) -> None:
        self._strides = np.zeros((len(reads), len(self._varying)), dtype=np.int64)
        self._origins = np.zeros(len(reads), dtype=np.int64)
        columns_by_factors = defaultdict(list)
        for column, indexes in enumerate(reads):
            columns_by_factors[indexes].append(column)
        tables = [np.empty(0)]
        for indexes, columns in columns_by_factors.items():
            axes = [self._atoms[index].values for index in indexes]
            size = math.prod(len(axis) for axis in axes)
            conditions = np.tile(self._usual, (size, 1))
            grid = np.meshgrid(*axes, indexing="ij")
            conditions[:, indexes] = np.stack(grid, axis=-1).reshape(size, -1)
            rates = self._rates(conditions, [self.varying_states[column] for column in columns])
            positions = [self._varying.index(index) for index in indexes]
            strides = size // np.cumprod([len(axis) for axis in axes])
            for column, table in zip(columns, rates.T, strict=True):
                self._strides[column, positions] = strides
                skipped = strides @ self.processes.first[positions]
                self._origins[column] = sum(map(len, tables)) - skipped
                tables.append(table)
        self._table = np.concatenate(tables)

    def _rates(self, conditions: Floats, states: list[int]) -> Floats:
        if self._system is None:
            return np.empty((len(conditions), 0))
        times = self._system.infer_many(conditions).take(states, axis=1)
        if not (times > 0).all():
            row, column = np.argwhere(~(times > 0))[0]
            where = ", ".join(
                f"{factor.name} = {value:g} {factor.unit}".rstrip()
                for factor, value in zip(self._study.factors, conditions[row], strict=True)
            )
            raise InputError(
                f"The ageing rules of “{self._study.states[states[column]].name}” give no "
                f"positive transition time{' at ' + where if where else ''}."
            )
        rates: Floats = np.reciprocal(times, out=times)
        return rates


def _fit_a_table(atoms: list[Atoms], reads: list[tuple[int, ...]]) -> bool:
    return all(_combinations(atoms, indexes) <= _TABLE_LIMIT for indexes in reads)


def _combinations(atoms: list[Atoms], indexes: tuple[int, ...]) -> int:
    return math.prod(len(atoms[index].values) for index in indexes)


@kernel
def _look_up(
    atoms: Integers, strides: Integers, origins: Integers, table: Floats, rates: Floats
) -> None:
    """Fill `rates` (varying states, segments) from the table, by `atoms` (factors, segments)."""
    entries = np.empty(rates.shape[1], dtype=np.uint32)
    for row in range(len(rates)):
        origin, own_rates = origins[row], rates[row]
        for segment in range(len(entries)):
            entries[segment] = origin
        for k in range(len(atoms)):
            stride, own_atoms = strides[row, k], atoms[k]
            for segment in range(len(entries) if stride else 0):
                entries[segment] += stride * own_atoms[segment]
        for segment in range(len(entries)):
            own_rates[segment] = table[entries[segment]]
