"""Studies: the schema, its validation and its files."""

from wearwise.study.checks.validation import check_study, parse_study
from wearwise.study.files import (
    fingerprint,
    format_document,
    load_document,
    load_study,
    read_document,
    save_study,
    to_document,
)
from wearwise.study.findings import Finding, InvalidStudy
from wearwise.study.schema import Study

__all__ = [
    "Finding",
    "InvalidStudy",
    "Study",
    "check_study",
    "fingerprint",
    "format_document",
    "load_document",
    "load_study",
    "parse_study",
    "read_document",
    "save_study",
    "to_document",
]
