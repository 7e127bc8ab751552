"""The studies, and the asset, that come with Wearwise."""

from pathlib import Path
from typing import Any

from wearwise.errors import InputError
from wearwise.study import Study, load_document, parse_study
from wearwise.study.findings import suggestion
from wearwise.study.forms import StudyDocument
from wearwise.text import quoted

__all__ = ["example_asset", "example_document", "example_names", "load_example"]

_FOLDER = Path(__file__).parent


def example_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.json")))


def example_document(name: str) -> StudyDocument:
    """The example as plain values, for the caller to change."""
    names = example_names()
    if name not in names:
        raise InputError(f"There is no example {quoted(name)}.{suggestion(name, names)}")
    document: StudyDocument = load_document(_FOLDER / f"{name}.json")
    return document


def load_example(name: str) -> Study:
    return parse_study(example_document(name))


def example_asset() -> dict[str, Any]:
    """An invented asset, a cooling tower's fan, as plain values for `assets.parse_asset`."""
    document: dict[str, Any] = load_document(_FOLDER / "assets" / "cooling-fan.json")
    return document
