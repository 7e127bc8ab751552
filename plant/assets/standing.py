"""The plan that holds for an asset now: the approved one, or else the advised one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet, Subquery

from jobs.models import Job
from plant.assets.models import AssetApproval, AssetRun, StoredAsset
from plant.assets.reading import current_fingerprint
from wearwise.assets.report.decision import headline_of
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
    def headline(self) -> str:
        return headline_of(self.run.snapshot, self.plan)

    @property
    def report_url(self) -> str:
        return self.run.report_url()


def standing_plan(stored: StoredAsset) -> StandingPlan | None:
    """None until a run of the asset has finished."""
    fingerprint = current_fingerprint(stored)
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


def undecided_runs(project_ids: Sequence[int], withheld: QuerySet[Any, Any]) -> list[AssetRun]:
    """For each asset that waits for a manager, its newest run of the asset as it stands.

    An asset with a study among the `withheld` is left out.
    """
    latest = AssetApproval.objects.filter(asset=OuterRef(OuterRef("asset"))).values("pk")[:1]
    decided = AssetApproval.objects.filter(pk=Subquery(latest), fingerprint=OuterRef("fingerprint"))
    runs = AssetRun.objects.filter(
        ~Exists(decided), asset__project__in=project_ids, job__status=Job.Status.DONE
    )
    waiting: dict[int, AssetRun] = {}
    for run in runs.exclude(asset__modes__study__in=withheld).select_related("asset__project"):
        if run.asset_id not in waiting and run.fingerprint == current_fingerprint(run.asset):
            waiting[run.asset_id] = run
    return list(waiting.values())
