"""The job that learns from a study's records."""

from collections.abc import Mapping, Sequence
from typing import Any

from wearwise.inspections import UnitRecord
from wearwise.learning.planning import LearningOptions, learning_plan
from wearwise.plans import Plan
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Study

KIND = "learning"
FORMAT = "wearwise-learning-request/1"


def request_of(
    document: StudyDocument,
    records: Sequence[UnitRecord],
    groups: Mapping[str, str],
    options: Mapping[str, Any],
) -> dict[str, Any]:
    """The job's own copy of all that it learns from."""
    return {
        "format": FORMAT,
        "study": document,
        "records": [[r.unit, r.time, r.event, r.state, r.reading, r.indicator] for r in records],
        "groups": dict(groups),
        "options": dict(options),
    }


def lesson_plan(request: dict[str, Any]) -> Plan[dict[str, Any]]:
    records = [
        UnitRecord(unit, time, event, state, reading, indicator=indicator)
        for unit, time, event, state, reading, indicator in request["records"]
    ]
    options = LearningOptions(**request["options"], check=True, advice=True)
    study = Study.model_validate(request["study"])
    learning = yield from learning_plan(study, records, options, request["groups"])
    return learning.model_dump(mode="json")
