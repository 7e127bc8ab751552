"""A system as arrays, and the steps that run over them."""

import math
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import accumulate

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.fuzzy.engine.firing import Antecedent, Targets, build_network, fire
from wearwise.fuzzy.engine.outputs import Conclusion, Output
from wearwise.fuzzy.engine.terms import fuzzify, tabulate
from wearwise.fuzzy.explanation import Explanation
from wearwise.fuzzy.formulas import s_norm, t_norm
from wearwise.fuzzy.matching import consistency
from wearwise.fuzzy.operators import S_NORMS, T_NORMS, Operators
from wearwise.fuzzy.rules import Rule
from wearwise.fuzzy.shapes import Shape
from wearwise.fuzzy.variables import Variable

# Rows go through in blocks that stay in the processor's cache.
_MOST_ROWS = 1000
_MOST_STRENGTHS = 250_000


class Engine:
    """A system's inference, compiled to arrays.

    It keeps no state between calls, so threads may share it.
    """

    def __init__(
        self,
        inputs: Sequence[Variable],
        outputs: Sequence[Variable],
        rules: Sequence[Rule],
        operators: Operators,
        clamp: bool,
    ) -> None:
        self._inputs = inputs
        self._lows = np.array([each.low if clamp else -math.inf for each in inputs], float)
        self._highs = np.array([each.high if clamp else math.inf for each in inputs], float)
        self._norms = T_NORMS.index(operators.conjunction), S_NORMS.index(operators.disjunction)
        self._number_terms(rules)
        self._connect(outputs, rules, operators)

    def _number_terms(self, rules: Sequence[Rule]) -> None:
        negated = {(name, rule.conditions[name]) for rule in rules for name in rule.negated}
        self._words = [
            [(word, False) for word in each.sets]
            + [(word, True) for word in each.sets if (each.name, word) in negated]
            for each in self._inputs
        ]
        self._first_terms = np.array([0, *accumulate(map(len, self._words))], np.uint32)
        named = list(zip(self._inputs, self._words, strict=True))
        self._table = tabulate(
            [(each.sets[word], no) for each, words in named for word, no in words]
        )
        branches = [
            (each.name, {term: branch for branch, term in enumerate(words, 1)})
            for each, words in named
        ]
        known: dict[object, Antecedent] = {}
        self._antecedents = []
        for rule in rules:
            words = rule.conditions
            key = *words, *words.values(), rule.connective, rule.weight, *rule.negated
            if key not in known:
                chosen = tuple(
                    terms[words[name], name in rule.negated] if name in words else 0
                    for name, terms in branches
                )
                either = rule.connective == "or" and len(words) > 1
                known[key] = Antecedent(chosen, either, rule.weight)
            self._antecedents.append(known[key])

    def _connect(
        self, outputs: Sequence[Variable], rules: Sequence[Rule], operators: Operators
    ) -> None:
        targets: dict[Antecedent, Targets] = {each: ([], []) for each in self._antecedents}
        conclusions: dict[str, list[Conclusion]] = {each.name: [] for each in outputs}
        sources: dict[str, list[Targets]] = {each.name: [] for each in outputs}
        for rule, antecedent in zip(rules, self._antecedents, strict=True):
            for name, word in rule.conclusions.items():
                conclusions[name].append((word, name in rule.negated_conclusions))
                sources[name].append(targets[antecedent])
        self._outputs = []
        self._slots = 0
        for each in outputs:
            output = Output(each, conclusions[each.name], self._inputs, operators, self._slots)
            for source, slot in zip(sources[each.name], output.slots, strict=True):
                source[slot >= output.split].append(slot)
            self._outputs.append(output)
            self._slots = output.stop
        self._network = build_network(targets, [len(words) for words in self._words])
        self._scratch = max(len(targets) + 2, self._slots)
        self._block = max(1, min(_MOST_ROWS, _MOST_STRENGTHS // max(self._slots, 1)))

    def infer_many(self, rows: Floats) -> Floats:
        values = np.empty((len(rows), len(self._outputs)))
        for start in range(0, len(rows), self._block):
            stop = start + self._block
            block = self._admit(rows[start:stop])
            strengths = self._fire(self._fuzzify(block, {}))
            for place, output in enumerate(self._outputs):
                values[start:stop, place] = output.values(strengths, block)
        return values

    def infer(self, row: Floats, fuzzy: Mapping[int, Shape]) -> list[float]:
        row = self._admit(row)
        strengths = self._fire(self._fuzzify(row, fuzzy))
        return [float(output.values(strengths, row)[0]) for output in self._outputs]

    def explain(self, row: Floats, fuzzy: Mapping[int, Shape]) -> Explanation:
        row = self._admit(row)
        degrees = self._fuzzify(row, fuzzy)
        strengths = self._fire(degrees)
        by_input = [part.tolist() for part in np.split(degrees[0], self._first_terms[1:])[:-1]]
        by_antecedent = {each: self._strength(each, by_input) for each in set(self._antecedents)}
        return Explanation(
            memberships={
                each.name: dict(zip(each.sets, matches, strict=False))
                for each, matches in zip(self._inputs, by_input, strict=True)
            },
            strengths=tuple(by_antecedent[each] for each in self._antecedents),
            outputs={each.variable.name: each.explain(strengths, row) for each in self._outputs},
        )

    def _strength(self, antecedent: Antecedent, by_input: list[list[float]]) -> float:
        chosen = zip(by_input, antecedent.branches, strict=True)
        degrees = [matches[branch - 1] for matches, branch in chosen if branch]
        if antecedent.disjunctive:
            truth = reduce(lambda a, b: s_norm(self._norms[1], a, b), degrees, 0.0)
        else:
            truth = reduce(lambda a, b: t_norm(self._norms[0], a, b), degrees, 1.0)
        return truth * antecedent.weight

    def _admit(self, rows: Floats) -> Floats:
        """A contiguous copy, clamped if the system asks for that."""
        if not np.isfinite(rows).all():
            row, place = np.argwhere(~np.isfinite(rows))[0]
            name = self._inputs[place].name
            raise InputError(f"The input “{name}” must be a finite number, not {rows[row, place]}.")
        admitted = np.empty(rows.shape)
        np.maximum(rows, self._lows, out=admitted)
        np.minimum(admitted, self._highs, out=admitted)
        return admitted

    def _fuzzify(self, rows: Floats, fuzzy: Mapping[int, Shape]) -> Floats:
        degrees = np.empty((len(rows), len(self._table)))
        fuzzify(self._table, self._first_terms, rows, degrees)
        for place, fact in fuzzy.items():
            sets, ends = self._inputs[place].sets, (self._lows[place], self._highs[place])
            for term, (word, no) in enumerate(self._words[place], int(self._first_terms[place])):
                degrees[:, term] = consistency(fact, sets[word], no, *ends)
        return degrees

    def _fire(self, degrees: Floats) -> Floats:
        strengths = np.empty((self._slots, len(degrees)))
        nodes, truths = np.empty((2, self._scratch), np.uint32), np.empty((3, self._scratch))
        fire(self._network, self._first_terms, *self._norms, degrees, nodes, truths, strengths)
        return strengths
