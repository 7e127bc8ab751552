"""How a rule base's rules are combined. The defaults are Mamdani's, which the thesis uses."""

from elicitation.interviews.kinds import choice, whole
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.models import Base
from wearwise.study import limits
from wearwise.study.schema import Operators

QUESTIONS = {
    "conjunction": (
        "A rule applies as much as (AND)",
        {
            "min": "Its weakest condition (minimum)",
            "product": "The product of its conditions",
            "bounded_product": "Their bounded product",
        },
    ),
    "implication": (
        "Its conclusion is (implication)",
        {
            "min": "Cut off at that height (minimum)",
            "product": "Scaled to that height (product)",
            "bounded_product": "Lowered to it (bounded product)",
        },
    ),
    "aggregation": (
        "The conclusions are joined by (aggregation)",
        {
            "max": "Their outline (maximum)",
            "algebraic_sum": "Their algebraic sum",
            "bounded_sum": "Their sum, up to 1 (bounded sum)",
        },
    ),
    "defuzzifier": (
        "The answer is (defuzzifier)",
        {
            "centroid": "The balance point (centroid)",
            "centre_average": "The weighted average of the centres",
            "mean_of_maxima": "The middle of the top (mean of maxima)",
        },
    ),
}
BLEND = (
    "Between the levels, times are blended by",
    {
        "geometric_average": "Their geometric average (recommended)",
        "centroid": "The Mamdani centroid, as in the thesis",
        "centre_average": "The weighted average of the centres",
        "mean_of_maxima": "The middle of the top (mean of maxima)",
    },
)


def operator_fields(sheet: Sheet, base: Base) -> list[Field]:
    """For ageing, the defuzzifier comes first."""
    path, usual, questions = (str(base), "operators"), Operators(), QUESTIONS
    if base == Base.AGEING:
        questions = {"defuzzifier": BLEND} | QUESTIONS | {"defuzzifier": BLEND}
    fields = [
        sheet.field(sheet.study, (*path, key), label, choice(labels), default=getattr(usual, key))
        for key, (label, labels) in questions.items()
    ]
    samples = sheet.field(
        sheet.study,
        (*path, "samples"),
        "Samples of the range",
        whole(minimum=2, maximum=limits.SAMPLES),
        placeholder="None: computed exactly",
        hint="MATLAB takes 101.",
    )
    return [*fields, samples]
