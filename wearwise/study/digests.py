"""Digests of a study's parts, on which agreements and fingerprints rest.

A field added after 1.0.0 must change no digest while it is at its default, or an upgrade would
lapse every stored agreement. Such a field is therefore left out of the data that is digested: see
`DraftPart` for drafts, and `files.to_document` for fingerprints. Adding one takes no step here.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

_ENCODER = json.JSONEncoder(sort_keys=True, default=lambda unanswered: [None])

_VARIABLE = "name unit range sets words"
_RULE = "state conditions then words"
# The fields that 1.0.0 digested even at their defaults. Never add to this table.
_FIRST_FIELDS = {
    "Study": "format name component description clock mission currency indicators states factors "
    "ageing repair actions schedule objective downtime_cost current_interval "
    "replace_after_repairs miss_probability words",
    "Clock": "kind hours_per_day days_per_month months_per_year operations_per_hour",
    "Indicator": "name unit method",
    "State": "name failure_rate action symptoms failure_rate_low failure_rate_high "
    "failure_words failure_source",
    "Factor": f"{_VARIABLE} nominal process",
    "RepairFactor": f"{_VARIABLE} source",
    "Operators": "conjunction implication aggregation defuzzifier samples",
    "Rule": _RULE,
    "RepairRule": f"{_RULE} outcome",
    "Ageing": "range sets rules operators scatter",
    "Repair": "factors sets rules operators",
    "Outage": "duration cost duration_low duration_high cost_low cost_high",
    "Actions": "inspection repair preventive_replacement corrective_replacement",
    "LinearSet": "kind constant coefficients",
}


def is_later_field(record: type[BaseModel], name: str) -> bool:
    """Whether this is an optional field that 1.0.0 did not have."""
    # In any other record, `kind` tells the members of a union apart, so it is always there.
    first = _FIRST_FIELDS.get(record.__name__, "kind").split()
    return not (record.model_fields[name].is_required() or name in first)


class DraftPart(dict[str, Any]):
    """A record of a draft that has later fields.

    One that is at its default can be read by its key, but is not stored, so no digest sees it.
    """

    def __init__(self, values: Mapping[str, Any], later_defaults: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.later_defaults = later_defaults
        for key, default in later_defaults.items():
            if self.get(key) == default:
                self.pop(key, None)

    def __missing__(self, key: str) -> Any:
        return self.later_defaults[key]

    def get(self, key: str, default: Any = None) -> Any:
        return super().get(key, self.later_defaults.get(key, default))

    def __or__(self, changes: Any) -> "DraftPart":  # type: ignore[override]
        return DraftPart({**self, **changes}, self.later_defaults)


def digest_of(content: object) -> str:
    """The SHA-256 of plain values, as hexadecimal text."""
    return hashlib.sha256(_ENCODER.encode(content).encode()).hexdigest()


def pick(part: Mapping[str, Any], *keys: str) -> list[Any]:
    """The values of these keys, for a digest. A later field counts only off its default."""
    later = part.later_defaults if isinstance(part, DraftPart) else {}
    return [
        {key: part[key]} if key in later else part[key]
        for key in keys
        if key in part or key not in later
    ]
