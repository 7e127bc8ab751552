"""The job behind a run."""

from typing import Any

from wearwise.plans import Plan
from wearwise.report.plan import report_plan
from wearwise.study.schema import Study

KIND = "run"
FORMAT = "wearwise-run/1"


def simulation_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    study, intervals = Study.model_validate(request["study"]), request["intervals"]
    result, detail = yield from report_plan(study, intervals, request["trials"], request["seed"])
    return {
        "format": FORMAT,
        "result": result.model_dump(mode="json"),
        "detail": detail.model_dump(mode="json"),
    }
