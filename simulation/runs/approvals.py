"""Managers' decisions: which one a report shows, and which runs still wait for one."""

from django.db.models import Exists, OuterRef, Subquery

from simulation.runs.models import Approval, Run, RunQuerySet


def approval_shown(run: Run, current_fingerprint: str | None) -> Approval | None:
    """The study's latest decision or, if the run is out of date, the latest on its version."""
    approvals = Approval.objects.filter(study=run.study_id)
    if run.is_out_of_date(current_fingerprint):
        approvals = approvals.filter(fingerprint=run.fingerprint)
    return approvals.first()


def undecided_runs() -> RunQuerySet:
    """Finished runs with advice, on a version that the study's latest decision is not about.

    One waits for approval if it also has the study's present fingerprint. No result is read.
    """
    latest = Approval.objects.filter(study=OuterRef(OuterRef("study"))).values("pk")[:1]
    decided = Approval.objects.filter(pk=Subquery(latest), fingerprint=OuterRef("fingerprint"))
    return Run.objects.finished().filter(~Exists(decided), has_advice=True)
