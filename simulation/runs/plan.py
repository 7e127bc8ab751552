"""The job behind a run."""

from typing import Any

from wearwise.plans import Plan
from wearwise.report.plan import advised_plan, report_plan
from wearwise.study.schema import Study

KIND = "run"
FORMAT = "wearwise-run/1"


def simulation_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    """The request's "advice" is "full" or "quick". One that release 1.0.0 queued has none."""
    study = Study.model_validate(request["study"])
    settings = study, request["intervals"], request["trials"], request["seed"]
    answer: dict[str, Any] = {"format": FORMAT}
    if depth := request.get("advice"):
        advice, result, detail = yield from advised_plan(*settings, quick=depth == "quick")
        answer["advice"] = advice.model_dump(mode="json")
    else:
        result, detail = yield from report_plan(*settings)
    return answer | {
        "result": result.model_dump(mode="json"),
        "detail": detail.model_dump(mode="json"),
    }
