"""The studies that come with Wearwise."""

from pathlib import Path

from wearwise.errors import InputError
from wearwise.study import Study, load_document, parse_study
from wearwise.study.findings import suggestion
from wearwise.study.forms import StudyDocument
from wearwise.text import quoted

__all__ = ["example_document", "example_names", "load_example"]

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
