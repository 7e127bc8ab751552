"""The job behind a run."""

from typing import Any

from wearwise.montecarlo.detail import detail_plan
from wearwise.montecarlo.search import curve_plan
from wearwise.plans import Plan, part_of
from wearwise.report.decision import recommended
from wearwise.study.schema import Study

KIND = "run"
FORMAT = "wearwise-run/1"


def simulation_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    """The curve over intervals, then a closer look at the policy that it recommends."""
    study, seed = Study.model_validate(request["study"]), request["seed"]
    result = yield from curve_plan(study, request["intervals"], request["trials"], seed)
    closer_look = detail_plan(study, recommended(result).interval, seed=seed)
    detail = yield from part_of(closer_look, 0, "Following the best policy over the mission")
    return {
        "format": FORMAT,
        "result": result.model_dump(mode="json"),
        "detail": detail.model_dump(mode="json"),
    }
