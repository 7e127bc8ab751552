"""One output: the slots that its rules fill, and the way from their strengths to a number."""

from collections.abc import Sequence

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import kernel
from wearwise.fuzzy.engine.defuzzifiers import defuzzifier_for, sampler
from wearwise.fuzzy.engine.terms import Term
from wearwise.fuzzy.explanation import OutputExplanation
from wearwise.fuzzy.operators import BY_VALUES, Operators
from wearwise.fuzzy.shapes import Linear, Shape, as_exact, knots_of
from wearwise.fuzzy.variables import Variable

Conclusion = tuple[str, bool]
"""A set's name, and whether it is negated."""

_PLOTTED_POINTS = 401


class Output:
    """One output of a system, and its defuzzifier.

    Its slots run from `start` to `stop`: first the fuzzy sets, then the exact values.
    """

    def __init__(
        self,
        variable: Variable,
        conclusions: Sequence[Conclusion],
        inputs: Sequence[Variable],
        operators: Operators,
        start: int,
    ) -> None:
        self.variable, self.operators, self.start = variable, operators, start
        self.low, self.high = float(variable.low), float(variable.high)
        used = set(conclusions)
        exact = {
            word: value
            for word, shape in variable.sets.items()
            if (word, False) in used and (value := self._as_value(shape))
        }
        # Only under max aggregation can the rules that conclude one set be merged beforehand.
        merged = operators.aggregation == "max"
        fuzzy = [each for each in (sorted(used) if merged else conclusions) if each[0] not in exact]
        self.split = start + len(fuzzy)
        self.stop = self.split + len(exact)
        shared = {(word, False): slot for slot, word in enumerate(exact, self.split)}
        if merged:
            shared |= {each: slot for slot, each in enumerate(fuzzy, start)}
        own = iter(range(start, self.split))
        self.slots = [shared[each] if each in shared else next(own) for each in conclusions]
        """The slot of each of the conclusions."""

        self._terms: tuple[Term, ...] = tuple((variable.sets[word], no) for word, no in fuzzy)
        self._defuzzify = (
            defuzzifier_for(self._terms, self.low, self.high, operators) if fuzzy else None
        )
        self._planes = np.array(
            [
                [*(value.coefficients.get(each.name, 0) for each in inputs), value.constant]
                for value in exact.values()
            ],
            dtype=float,
        ).reshape(len(exact), len(inputs) + 1)

    def values(self, strengths: Floats, rows: Floats) -> Floats:
        if self.operators.defuzzifier == "geometric_average":
            return self._geometric_average(strengths[self.split : self.stop], rows)
        fuzzy = strengths[self.start : self.split]
        values = self._defuzzify(fuzzy) if self._defuzzify else np.full(len(rows), np.nan)
        if self.stop > self.split:
            average = self.operators.defuzzifier != "weighted_sum"
            _blend(fuzzy, strengths[self.split : self.stop], self._planes, rows, average, values)
        return values

    def explain(self, strengths: Floats, row: Floats) -> OutputExplanation:
        knots = knots_of([shape for shape, _ in set(self._terms)], self.low, self.high)
        # A point on either side of each knot keeps a vertical edge vertical in a plot.
        beside = np.nextafter(knots[1:], -np.inf), np.nextafter(knots[:-1], np.inf)
        even = np.linspace(self.low, self.high, _PLOTTED_POINTS)
        xs = np.unique(np.concatenate([even, knots, *beside]))
        heights = sampler(self._terms, xs, self.operators)(strengths[self.start : self.split])
        places = self._planes @ np.append(row[0], 1)
        spikes = zip(places.tolist(), strengths[self.split : self.stop, 0].tolist(), strict=True)
        return OutputExplanation(
            value=float(self.values(strengths, row)[0]),
            xs=xs,
            memberships=heights[0],
            spikes=tuple(spike for spike in spikes if spike[1] > 0),
        )

    def _geometric_average(self, strengths: Floats, rows: Floats) -> Floats:
        """(rows,) The geometric mean of the conclusions, weighted by `strengths` (slots, rows).

        nan where no rule fires, or where one that fires concludes a value below 0.
        """
        logarithms, weights = np.zeros((2, len(rows)))
        with np.errstate(divide="ignore", invalid="ignore"):
            for plane, strength in zip(self._planes, strengths, strict=True):
                value = plane[-1] + ((rows * plane[:-1]).sum(axis=1) if plane[:-1].any() else 0)
                logarithms += np.where(strength > 0, strength * np.log(value), 0)
                weights += strength
            return np.exp(logarithms / weights)

    def _as_value(self, shape: Shape) -> Linear | None:
        exact = as_exact(shape)
        if exact or self.operators.defuzzifier not in BY_VALUES:
            return exact
        if self.operators.defuzzifier == "geometric_average":
            alone = defuzzifier_for(((shape, False),), self.low, self.high, Operators())
            if np.isfinite(centroid := float(alone(np.ones((1, 1)))[0])):
                return Linear(centroid)
        # A set's centre is the middle of its top, as far as that lies within the range.
        knots = knots_of([shape], self.low, self.high)
        degrees = shape.membership(knots)
        top = (
            knots[degrees == degrees.max()]
            if degrees.any()
            else np.clip(shape.cut(0.5), *knots[[0, -1]])
        )
        return Linear(float(top[0] + top[-1]) / 2)


@kernel
def _blend(
    fuzzy: Floats, exact: Floats, planes: Floats, rows: Floats, average: bool, values: Floats
) -> None:
    """Average the exact values by strength. The fuzzy part weighs as its strongest rule does."""
    for row in range(len(values)):
        weight = total = 0.0
        if values[row] == values[row]:
            for slot in range(len(fuzzy)):
                weight = fuzzy[slot, row] if fuzzy[slot, row] > weight else weight
            total = weight * values[row]
        for slot in range(len(exact)):
            if exact[slot, row] > 0:
                value = planes[slot, -1]
                for place in range(rows.shape[1]):
                    value += planes[slot, place] * rows[row, place]
                weight += exact[slot, row]
                total += exact[slot, row] * value
                # A running mean returns a value that all rules share without rounding it.
                share = exact[slot, row] / weight
                values[row] = value if share == 1 else values[row] + share * (value - values[row])
        if weight > 0 and not average:
            values[row] = total
