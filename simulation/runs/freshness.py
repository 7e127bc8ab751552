"""Whether a run still describes its study."""

from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import findings_of
from elicitation.studies.rows import document_of
from wearwise.study import Finding, fingerprint
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Study


def problems_of(document: StudyDocument) -> list[Finding]:
    """What keeps a study from being run."""
    return [finding for finding in findings_of(document) if finding.severity == "error"]


def fingerprint_of(document: StudyDocument) -> str | None:
    return None if problems_of(document) else fingerprint(Study.model_validate(document))


def current_fingerprint(stored: StoredStudy) -> str | None:
    """None while the study is a draft."""
    return fingerprint_of(document_of(stored))
