"""From a system to the text of a `.fis` file."""

from collections.abc import Iterator, Mapping, Sequence

from wearwise.errors import InputError
from wearwise.fuzzy.fis import vocabulary
from wearwise.fuzzy.rules import Rule
from wearwise.fuzzy.shapes import Linear, Singleton
from wearwise.fuzzy.system import System
from wearwise.fuzzy.variables import Variable


def format_fis(system: System) -> str:
    """The system as the text of a `.fis` file.

    The format has no place for `samples` and `clamp`.
    """
    sugeno = is_sugeno(system)
    lines = [
        "[System]",
        f"Name={_quote(system.name)}",
        f"Type='{'sugeno' if sugeno else 'mamdani'}'",
        "Version=2.0",
        f"NumInputs={len(system.inputs)}",
        f"NumOutputs={len(system.outputs)}",
        f"NumRules={len(system.rules)}",
        *(f"{key}='{name}'" for key, name in _methods(system, sugeno).items()),
    ]
    input_names = [variable.name for variable in system.inputs]
    for role, variables in (("Input", system.inputs), ("Output", system.outputs)):
        for number, variable in enumerate(variables, 1):
            lines += ["", f"[{role}{number}]", *_variable(variable, input_names, role)]
    inputs, outputs = _numbering(system.inputs), _numbering(system.outputs)
    lines += ["", "[Rules]", *(_rule(rule, inputs, outputs) for rule in system.rules)]
    return "\n".join(lines) + "\n"


def is_sugeno(system: System) -> bool:
    shapes = [shape for output in system.outputs for shape in output.sets.values()]
    return bool(shapes) and all(isinstance(shape, Singleton | Linear) for shape in shapes)


def _methods(system: System, sugeno: bool) -> dict[str, str]:
    for field, names in vocabulary.METHODS.values():
        if (used := getattr(system.operators, field)) not in names.values():
            raise InputError(f"A .fis file has no name for the {field} “{used}”.")
    methods = {
        key: next(name for name in names if names[name] == getattr(system.operators, field))
        for key, (field, names) in vocabulary.METHODS.items()
    }
    if sugeno:
        adds = system.operators.defuzzifier == "weighted_sum"
        methods.update(
            ImpMethod="prod", AggMethod="sum", DefuzzMethod="wtsum" if adds else "wtaver"
        )
    return methods


def _variable(variable: Variable, input_names: Sequence[str], role: str) -> Iterator[str]:
    yield f"Name={_quote(variable.name)}"
    yield f"Range={_vector([variable.low, variable.high])}"
    yield f"NumMFs={len(variable.sets)}"
    for number, (name, shape) in enumerate(variable.sets.items(), 1):
        kind, numbers = vocabulary.spell_shape(shape, input_names)
        if kind == "constant" and role == "Input":
            kind, numbers = "trimf", [*numbers] * 3
        yield f"MF{number}={_quote(name)}:'{kind}',{_vector(numbers)}"


Numbering = dict[str, dict[str, int]]


def _numbering(variables: Sequence[Variable]) -> Numbering:
    return {each.name: {word: n for n, word in enumerate(each.sets, 1)} for each in variables}


def _rule(rule: Rule, inputs: Numbering, outputs: Numbering) -> str:
    conditions = _indices(rule.conditions, rule.negated, inputs)
    conclusions = _indices(rule.conclusions, rule.negated_conclusions, outputs)
    connective = 2 if rule.connective == "or" and rule.conditions else 1
    return f"{conditions}, {conclusions} ({_number(rule.weight)}) : {connective}"


def _indices(mentioned: Mapping[str, str], negated: frozenset[str], numbering: Numbering) -> str:
    return " ".join(
        f"{'-' * (name in negated)}{numbers[mentioned[name]]}" if name in mentioned else "0"
        for name, numbers in numbering.items()
    )


def _quote(name: str) -> str:
    return "'" + " ".join(name.split()).replace("'", "''") + "'"


def _vector(numbers: Sequence[float]) -> str:
    return f"[{' '.join(map(_number, numbers))}]"


def _number(number: float) -> str:
    return repr(float(number)).removesuffix(".0").replace("inf", "Inf")
