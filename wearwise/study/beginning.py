"""What a new study starts with. A study file without these keeps the thesis's meaning."""

from collections.abc import Mapping
from typing import Any

from wearwise.study.forms import StudyDocument

USUAL_SPREAD = 0.35
"""Until the expert is asked. It is about that of a Weibull life of shape 3, common for wear."""


def new_study(known: Mapping[str, Any]) -> StudyDocument:
    """The first document of a study, from the name and whatever else is known of it."""
    states = [{"spread": USUAL_SPREAD, **state} for state in known.get("states", ())]
    ageing = {"operators": {"defuzzifier": "geometric_average"}}
    return StudyDocument({"calendar_unanswered": True, "ageing": ageing, **known, "states": states})
