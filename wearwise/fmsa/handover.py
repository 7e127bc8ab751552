"""From a worksheet's row to the beginnings of a study."""

from collections.abc import Sequence
from typing import Any

from wearwise.errors import InputError
from wearwise.fmsa.rows import Row


def draft_study(row: Row, same_cause: Sequence[Row] = ()) -> dict[str, Any]:
    """A study file with what the row knows; other rows of its cause add their symptoms."""
    if not row.failure_mode:
        raise InputError("Name the row’s failure mode before starting a study of it.")
    rows = [row, *same_cause]
    methods: dict[str, list[str]] = {}
    for each in rows:
        if name := _short(each.symptom or each.detection_method):
            methods.setdefault(name, []).append(each.monitoring)
    subject = row.root_cause or row.failure_mode
    return {
        "name": _short(": ".join(filter(None, [row.component, subject]))),
        "component": row.component,
        "indicators": [{"name": name, "method": _joined(how)} for name, how in methods.items()],
        "states": [
            {"name": "As new"},
            {"name": "Degraded", "symptoms": _joined([each.symptom for each in rows])},
        ],
    }


def _short(text: str, longest: int = 80) -> str:
    text = " ".join(text.split())
    return text if len(text) <= longest else text[: longest - 1] + "…"


def _joined(texts: Sequence[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
