"""The point value of an Open-PSA expression. A random deviate counts as its mean."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from statistics import fmean

from wearwise.errors import InputError
from wearwise.faulttree.openpsa.elements import Element
from wearwise.faulttree.openpsa.units import LAWS, check_dimensions, in_hours, unit_of_result

Function = Callable[..., float]


def _exponential(rate: float, time: float) -> float:
    _not_negative(rate, time)
    return -math.expm1(-rate * time)


def _glm(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    _not_negative(on_demand, 1 - on_demand, rate, repair_rate, time)
    both = rate + repair_rate
    settled = _exponential(both, time)
    return on_demand * (1 - settled) + (rate / both * settled if both else 0)


def _weibull(scale: float, shape: float, delay: float, time: float) -> float:
    _not_negative(scale, shape, delay, time)
    return -math.expm1(-math.pow(max(time - delay, 0) / scale, shape))


def _periodic_test(rate: float, period: float, first_test: float, time: float) -> float:
    """Repair takes no time. At the very moment of a test, the value is that just before it."""
    _not_negative(period, first_test)
    if time <= first_test:
        return _exponential(rate, time)
    return _exponential(rate, (time - first_test) % period or period)


def _periodic_test_with_repair(
    rate: float, repair_rate: float, period: float, first_test: float, time: float
) -> float:
    """A failure found at a test is repaired at `repair_rate`, and may then come again."""
    _not_negative(repair_rate, period, first_test)
    if time <= first_test:
        return _exponential(rate, time)

    def carried_over(elapsed: float) -> float:
        """How much likelier an item is to be down for having been down at the last test."""
        gap = abs(repair_rate - rate)
        window = _exponential(gap, elapsed) / gap if gap else elapsed
        repaired_and_up = repair_rate * math.exp(-min(rate, repair_rate) * elapsed) * window
        return math.exp(-rate * elapsed) - repaired_and_up

    periods, since_test = divmod(time - first_test, period)
    carried = carried_over(period)
    repeats = periods if carried == 1 else (1 - math.pow(carried, periods)) / (1 - carried)
    at_test = _exponential(rate, first_test) * math.pow(carried, periods)
    at_test += _exponential(rate, period) * repeats
    return _exponential(rate, since_test) + at_test * carried_over(since_test)


def _not_negative(*values: float) -> None:
    if min(values) < 0:
        raise ValueError


def _chained(step: Callable[[float, float], float]) -> Function:
    return lambda *values: reduce(step, values)


_ANY_NUMBER = -1
_ONE_ARGUMENT = "acos asin atan cos sin tan cosh sinh tanh exp log log10 sqrt ceil floor"
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}

# By tag, then by the number of arguments.
_DEVIATES: dict[str, dict[int, Function]] = {
    "uniform-deviate": {2: lambda low, high: (low + high) / 2},
    "normal-deviate": {2: lambda mean, deviation: mean},
    "lognormal-deviate": {
        2: lambda mu, sigma: math.exp(mu + sigma**2 / 2),
        3: lambda mean, error_factor, level: mean,
    },
    "gamma-deviate": {2: operator.mul},
    "beta-deviate": {2: lambda alpha, beta: alpha / (alpha + beta)},
}
_FUNCTIONS: dict[str, dict[int, Function]] = {
    "exponential": {2: _exponential},
    "GLM": {4: _glm},
    "Weibull": {4: _weibull},
    "periodic-test": {4: _periodic_test, 5: _periodic_test_with_repair},
    "pi": {0: lambda: math.pi},
    "neg": {1: operator.neg},
    "abs": {1: math.fabs},
    "add": {_ANY_NUMBER: _chained(operator.add)},
    "sub": {_ANY_NUMBER: _chained(operator.sub)},
    "mul": {_ANY_NUMBER: _chained(operator.mul)},
    "div": {_ANY_NUMBER: _chained(operator.truediv)},
    "min": {_ANY_NUMBER: _chained(min)},
    "max": {_ANY_NUMBER: _chained(max)},
    "mean": {_ANY_NUMBER: lambda *values: fmean(values)},
    "mod": {2: lambda x, y: math.fmod(int(x), int(y))},
    "pow": {2: math.pow},
    "not": {1: operator.not_},
    "and": {_ANY_NUMBER: lambda *values: all(values)},
    "or": {_ANY_NUMBER: lambda *values: any(values)},
    **{name: {1: getattr(math, name)} for name in _ONE_ARGUMENT.split()},
    **{tag: {2: getattr(operator, name)} for tag, name in _COMPARISONS.items()},
    **_DEVIATES,
}


class Evaluator:
    """Evaluates expressions at one mission time, and remembers what a reader should be told."""

    def __init__(self, mission_time: float) -> None:
        self.mission_time = mission_time
        self.parameters: dict[Element, float] = {}
        """The value of each <parameter> reference."""
        self.units: dict[Element, str] = {}
        """The unit of each expression that has been evaluated, where it has one."""
        self.declared: dict[Element, str] = {}
        """The unit that the definition of each <parameter> reference states, or ""."""
        self.converted_units = self.assumed_years = False
        self.used_mission_time = False
        self.used_deviates = False

    def value(self, element: Element) -> float:
        try:
            value = float(self._value(element))
        except InputError:
            raise
        except (ArithmeticError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            element.refuse(f"<{element.tag}> has no value for these arguments.")
        return value

    def _value(self, element: Element) -> float:
        tag, arguments = element.tag, element.children
        match tag:
            case "float" | "int":
                return element.number()
            case "bool":
                return element.truth()
            case "parameter":
                return self.parameters[element]
            case "system-mission-time" | "mission-time":
                if element.attributes.get("unit", "hours") != "hours":
                    element.refuse("the mission time is read in hours only.")
                self.used_mission_time, self.units[element] = True, "hours"
                return self.mission_time
            case "ite" if len(arguments) == 3:
                return self._outcome(element, arguments[1 if self.value(arguments[0]) else 2])
            case "switch" if arguments:
                for condition, outcome in _pairs(arguments[:-1], "case"):
                    if self.value(condition):
                        return self._outcome(element, outcome)
                return self._outcome(element, arguments[-1])
            case "histogram" if arguments:
                return self._histogram_mean(arguments[0], arguments[1:])
        if tag not in _FUNCTIONS:
            element.refuse(f"the expression <{tag}> is not supported in this form.")
        forms = _FUNCTIONS[tag]
        function = forms.get(len(arguments), forms.get(_ANY_NUMBER) if arguments else None)
        if function is None:
            element.refuse(f"<{tag}> with {len(arguments)} arguments is not supported.")
        self.used_deviates |= tag in _DEVIATES
        values = [self.value(argument) for argument in arguments]
        units = [self.units.get(argument, "") for argument in arguments]
        if tag not in LAWS:
            # A deviate has the unit of its mean, whatever its spread is given in.
            deviate = tag in ("normal-deviate", "lognormal-deviate", "uniform-deviate")
            self.units[element] = units[0] if deviate else unit_of_result(element, values, units)
            return function(*values)
        check_dimensions(element, [self.declared.get(argument, "") for argument in arguments])
        converted = in_hours(element, values, units)
        self.converted_units |= converted != values
        self.assumed_years |= not units[-1] and bool({"years", "years-1"} & set(units))
        return function(*converted)

    def _outcome(self, choice: Element, outcome: Element) -> float:
        value = self.value(outcome)
        self.units[choice] = self.units.get(outcome, "")
        return value

    def _histogram_mean(self, start: Element, bins: list[Element]) -> float:
        self.used_deviates = True
        low, moment, total = self.value(start), 0.0, 0.0
        for pair in _pairs(bins, "bin"):
            high, weight = map(self.value, pair)
            _not_negative(high - low, weight)
            moment, total, low = moment + weight * (low + high) / 2, total + weight, high
        return moment / total


def _pairs(elements: list[Element], tag: str) -> list[list[Element]]:
    for element in elements:
        if element.tag != tag or len(element.children) != 2:
            element.refuse(f"a <{tag}> that holds two expressions belongs here.")
    return [element.children for element in elements]
