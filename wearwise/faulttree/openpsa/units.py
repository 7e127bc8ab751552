"""The units of Open-PSA's rates and times, which must agree wherever they meet."""

from wearwise.faulttree.openpsa.elements import Element

UNKNOWN = "?"
"""The unit of arithmetic on years or FIT that may have converted them already."""

_TO_HOURS = {"hours": 1, "hours-1": 1, "years": 8760, "years-1": 1 / 8760, "fit": 1e-9}
_FOREIGN = {"years", "years-1", "fit", UNKNOWN}
_IN_HOURS = {"hours", "hours-1"}
_DIMENSIONLESS = {"GLM": {0}, "Weibull": {1}}
"""By law, the places of the arguments that are neither a rate nor a time."""
_TIMES = {"exponential": {1}, "GLM": {3}, "Weibull": {0, 2, 3}, "periodic-test": {-3, -2, -1}}
"""By law, the places of the arguments that are times."""
LAWS = ("exponential", "GLM", "Weibull", "periodic-test")


def stated_unit(unit: str) -> str:
    """The attribute's value if it is a unit of time or rate, else empty."""
    return unit if unit in _TO_HOURS else ""


def check_dimensions(law: Element, declared: list[str]) -> None:
    """Refuse a parameter that is declared as a time where a rate belongs, or the reverse."""
    times = {place % len(declared) for place in _TIMES[law.tag]}
    for place, unit in enumerate(declared):
        if unit and (unit in ("hours", "years")) != (place in times):
            wanted = "a time" if place in times else "a rate"
            wanted = "a plain number" if place in _DIMENSIONLESS.get(law.tag, ()) else wanted
            law.refuse(f"argument {place + 1} of <{law.tag}> is in {unit}, but must be {wanted}.")


def in_hours(law: Element, values: list[float], units: list[str]) -> list[float]:
    """The arguments of a failure law, converted to hours if their units differ."""
    stated = set(filter(None, units))
    if not stated & _FOREIGN or (not stated & {*_IN_HOURS, "fit"}):
        return values
    converted = []
    for place, (value, unit) in enumerate(zip(values, units, strict=True)):
        bare = not unit and value and place not in _DIMENSIONLESS.get(law.tag, ())
        # A FIT is per hour by definition, so that a bare time beside it is in hours.
        if unit == UNKNOWN or (bare and stated & _FOREIGN != {"fit"}):
            law.refuse(
                f"<{law.tag}> mixes hours with another unit, and that of argument {place + 1} is "
                "not stated. Make it a parameter with a unit."
            )
        converted.append(value * _TO_HOURS.get(unit, 1))
    return converted


def unit_of_result(element: Element, values: list[float], units: list[str]) -> str:
    """The unit of an expression other than a failure law, given those of its arguments."""
    stated = [unit for unit in units if unit]
    if not _FOREIGN.intersection(stated):
        return stated[0] if stated and element.tag != "exp" else ""
    if _IN_HOURS.intersection(stated):
        element.refuse(f"<{element.tag}> mixes hours with another unit. Give all in hours.")
    if element.tag in ("add", "sub", "min", "max", "mean", "neg") and len(set(units)) == 1:
        return units[0]
    factors = [abs(value) for value, unit in zip(values, units, strict=True) if not unit]
    scaled = element.tag == "mul" or (element.tag == "div" and units[0])
    # No factor of this size turns years or FIT into hours.
    if scaled and len(stated) == 1 and all(1e-3 <= factor <= 100 for factor in factors):
        return stated[0]
    return UNKNOWN
