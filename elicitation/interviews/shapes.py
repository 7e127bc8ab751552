"""A fuzzy set as an answer: its form, then that form's numbers."""

from collections.abc import Sequence
from typing import Any

from elicitation.interviews.kinds import SEPARATOR, Kind
from wearwise.errors import InputError
from wearwise.study.limits import SMALLEST

# Each form's name, and the labels of its boxes.
FORMS = {
    "triangle": ("Triangle", ["Starts", "Fits best", "Ends"]),
    "trapezoid": ("Trapezoid", ["Starts", "Fits from", "Fits to", "Ends"]),
    "gaussian": ("Bell", ["Centre", "Spread"]),
    "exact": ("Exact value", ["Value"]),
}


def shape(corner: Kind, linear_in: Sequence[str] = ()) -> Kind:
    """The kind of answer for a fuzzy set. `corner` reads each of its numbers.

    Given the factors' names in `linear_in`, a Sugeno formula is offered too.
    """
    forms = dict(FORMS)
    if linear_in:
        forms["linear"] = ("Linear formula", ["Constant", *(f"× {name}" for name in linear_in)])

    def parse(text: str) -> Any:
        form, *boxes = (part.strip() for part in text.split(";"))
        if form not in forms or len(boxes) != len(forms[form][1]) or not all(boxes):
            raise InputError("Put one number in each box.")
        values = [corner.parse(box) for box in boxes]
        match form:
            case "exact":
                return values[0]
            case "gaussian":
                if values[1] < SMALLEST:
                    raise InputError("The spread must be more than 0.")
                return {"kind": form, "mean": values[0], "sd": values[1]}
            case "linear":
                pairs = zip(linear_in, values[1:], strict=True)
                coefficients = {name: value for name, value in pairs if value}
                return {"kind": form, "constant": values[0], "coefficients": coefficients}
        if values != sorted(values):
            raise InputError("From left to right, no number may be less than the one before.")
        return values

    def show(value: Any) -> str:
        form, values = _form_and_numbers(value, linear_in)
        return SEPARATOR.join([form, *("" if one is None else corner.show(one) for one in values)])

    def tell(value: Any) -> str:
        form, _, values = show(value).partition(SEPARATOR)
        return f"{form} ({f'{values} {corner.unit}'.strip()})"

    return Kind(parse, show, "shape", corner.unit, forms, tell=tell, required=True)


def _form_and_numbers(value: Any, linear_in: Sequence[str]) -> tuple[str, Sequence[float | None]]:
    match value:
        case {"kind": "gaussian"}:
            return "gaussian", [value.get("mean"), value.get("sd")]
        case {"kind": "linear"}:
            coefficients = value.get("coefficients", {})
            return "linear", [
                value.get("constant", 0),
                *(coefficients.get(n, 0) for n in linear_in),
            ]
        case [*corners]:
            return "trapezoid" if len(corners) > 3 else "triangle", corners
    return "exact", [value]
