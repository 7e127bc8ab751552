"""The job behind a robustness analysis."""

from typing import Any

from wearwise.advice import Advice
from wearwise.plans import Plan
from wearwise.robustness.analysis import robustness_plan
from wearwise.study.schema import Study

KIND = "robustness"
FORMAT = "wearwise-robustness-request/1"


def analysis_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    analysis = yield from robustness_plan(
        Study.model_validate(request["study"]),
        request["intervals"],
        request["trials"],
        request["seed"],
        Advice.model_validate(request["advice"]) if request.get("advice") else None,
    )
    return analysis.model_dump(mode="json")
