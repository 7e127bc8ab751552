"""A finished run's report, with what only the application knows: its review and its version."""

from collections.abc import Callable, Iterable

from django.utils import timezone
from django.utils.dateformat import format as format_date

from elicitation.review.status import review_status
from elicitation.studies.models import StoredStudy
from jobs.models import Job
from simulation.robustness.models import Analysis
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import Run
from wearwise.documents import Callout
from wearwise.report import Report
from wearwise.report.outline import Supplement
from wearwise.report.robustness import supplement_of

OUT_OF_DATE = Callout(
    "The study now differs from the version that this run used, which the report describes.",
    "warning",
    "Out of date",
)
SUPPLEMENT_SOURCES: list[Callable[[Run], Iterable[Supplement]]] = []
"""What apps above this one add to a run's report. Each registers when Django starts."""


def report_of(run: Run) -> Report:
    standing = [_review(run)]
    if run.is_out_of_date(current_fingerprint(run.study)):
        standing.insert(0, OUT_OF_DATE)
    analyses = Analysis.objects.filter(run=run, job__status=Job.Status.DONE).select_related("job")
    supplements = [supplement_of(run.snapshot, analysis.robustness) for analysis in analyses]
    supplements += [supplement for source in SUPPLEMENT_SOURCES for supplement in source(run)]
    return Report(run.snapshot, run.result, run.detail, standing, _origin(run), supplements)


def version_names(study: StoredStudy, runs: Iterable[Run]) -> dict[int, str]:
    """By run; empty where there is none. A version may have been named after it was run."""
    named = dict(study.versions.values_list("revision", "name"))
    return {run.pk: run.version_name or named.get(run.revision, "") for run in runs}


def _review(run: Run) -> Callout:
    status = review_status(run.study, run.document)
    return Callout(status.sentence, "success" if status.complete else "warning", "Expert review")


def _origin(run: Run) -> list[tuple[str, str]]:
    day = format_date(timezone.localtime(run.created_at), "j F Y")
    version = f"Revision {run.revision}"
    if name := version_names(run.study, [run])[run.pk]:
        version = f"“{name}” ({version.lower()})"
    return [("Run", f"{run}, {day}"), ("Version", version)]
