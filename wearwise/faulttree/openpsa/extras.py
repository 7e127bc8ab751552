"""What Open-PSA has no element for travels in its free attributes, which other tools ignore."""

import json
from typing import Any

from wearwise.faulttree.openpsa.elements import Element

PREFIX = "wearwise-"

EVENT_FIELDS = ("name", "low", "high", "standard_probability", "x0", "source")
TREE_FIELDS = ("name", "top", "dependencies", "health_index", "standard_probability", "notes")


def as_attributes(fields: dict[str, Any]) -> dict[str, str]:
    """Fields as Open-PSA attributes.

    The values are JSON in ASCII, so that any text passes through XML.
    """
    return {PREFIX + key.replace("_", "-"): json.dumps(value) for key, value in fields.items()}


def read_extras(element: Element, allowed: tuple[str, ...]) -> dict[str, Any]:
    fields = {}
    for name, attribute in element.extras().items():
        if name.startswith(PREFIX):
            key = name.removeprefix(PREFIX).replace("-", "_")
            if key not in allowed:
                attribute.refuse(f"the attribute “{name}” is not known here.")
            text = attribute.required("value")
            try:
                fields[key] = json.loads(text)
            except (ValueError, RecursionError):
                attribute.refuse(f"the value of “{name}” is not valid JSON.")
    return fields
