"""The plan that holds for an asset now: the approved one, or else the advised one."""

from dataclasses import dataclass

from django.urls import reverse

from jobs.models import Job
from plant.assets.models import AssetApproval, AssetRun, StoredAsset
from wearwise.assets.results import PlanOutlook


@dataclass(frozen=True)
class StandingPlan:
    """The modes of `plan` and `today` are those of `run.snapshot`, in its order."""

    run: AssetRun
    plan: PlanOutlook
    today: PlanOutlook | None
    """None unless today's interval is known for every mode."""
    approval: AssetApproval | None
    """The decision that chose `plan`. None if there is none, or it has lapsed."""
    out_of_date: bool

    @property
    def report_url(self) -> str:
        return reverse("assets:report", args=[self.run.pk])


def standing_plan(stored: StoredAsset) -> StandingPlan | None:
    """None until a run of the asset has finished."""
    fingerprint = None
    run = reported_run(stored, fingerprint)
    if run is None:
        return None
    approval = stored.approvals.first()
    if approval and approval.has_lapsed(fingerprint):
        approval = None
    plan = approval.plan if approval else run.advice.plan
    today = run.advice.compared("today")
    return StandingPlan(run, plan, today, approval, run.is_out_of_date(fingerprint))


def reported_run(stored: StoredAsset, fingerprint: str | None) -> AssetRun | None:
    """The newest finished run of the asset as it stands, or else the newest of all."""
    finished = stored.runs.filter(job__status=Job.Status.DONE).select_related("job")
    return finished.filter(fingerprint=fingerprint).first() or finished.first()
