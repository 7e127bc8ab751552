"""A finished run's report, with what only the application knows: its review and its version."""

from collections.abc import Callable, Iterable
from typing import Any

from elicitation.review.callouts import review_callouts
from elicitation.review.status import day_of
from elicitation.studies.models import StoredStudy
from jobs.models import Job
from simulation.robustness.models import Analysis
from simulation.runs.approvals import approval_shown
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import BaseApproval, Run
from wearwise.advice import reprice
from wearwise.documents import Callout
from wearwise.report import Report
from wearwise.report.approval import Approved
from wearwise.report.robustness import supplement_of
from wearwise.report.sections import Supplement
from wearwise.report.written import no_advice_note

OUT_OF_DATE = Callout(
    "The study now differs from the version that this run used, which the report describes.",
    "warning",
    "Out of date",
)
SUPPLEMENT_SOURCES: list[Callable[[Run], Iterable[Supplement]]] = []
"""What apps above this one add to a run's report. Each registers when Django starts."""


def report_of(run: Run, price: float | None = None) -> Report:
    """With `price`, the advice is for that price of an hour of downtime."""
    fingerprint, advice = current_fingerprint(run.study), run.advice
    standing = review_callouts(run.study, run.document)
    if run.is_out_of_date(fingerprint):
        standing.insert(0, OUT_OF_DATE)
    if advice is None:
        standing.insert(0, no_advice_note(run.snapshot, run.result))
    elif price is not None:
        advice = reprice(run.snapshot, advice, price)
    approval = approval_shown(run, fingerprint) if advice else None
    analyses = Analysis.objects.filter(run=run, job__status=Job.Status.DONE).select_related("job")
    supplements = [supplement_of(run.snapshot, analysis.robustness) for analysis in analyses]
    supplements += [supplement for source in SUPPLEMENT_SOURCES for supplement in source(run)]
    return Report(
        run.snapshot,
        run.result,
        run.detail,
        standing,
        _origin(run),
        supplements,
        advice=advice,
        approved=approved(approval, fingerprint, interval=approval.interval) if approval else None,
        tried_price=price if advice else None,
        awaits_approval=bool(advice) and approval is None,
    )


def approved(approval: BaseApproval, current_fingerprint: str | None, **further: Any) -> Approved:
    """`further` are more fields of `Approved`."""
    return Approved(
        approval.choice,
        approval.approver_name,
        day_of(approval.created_at),
        approval.follows_advice,
        approval.reason,
        approval.grounds,
        approval.has_lapsed(current_fingerprint),
        **further,
    )


def version_names(study: StoredStudy, runs: Iterable[Run]) -> dict[int, str]:
    """By run; empty where there is none. A version may have been named after it was run."""
    named = dict(study.versions.values_list("revision", "name"))
    return {run.pk: run.version_name or named.get(run.revision, "") for run in runs}


def _origin(run: Run) -> list[tuple[str, str]]:
    version = f"Revision {run.revision}"
    if name := version_names(run.study, [run])[run.pk]:
        version = f"“{name}” ({version.lower()})"
    return [("Run", f"{run}, {day_of(run.created_at)}"), ("Version", version)]
