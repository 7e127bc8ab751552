"""A small tree is analysed while its page loads, and a large one by a worker."""

from typing import Any

from django.db import transaction

from assessments.faulttrees.models import BackgroundAnalysis, StoredTree
from jobs.models import Job
from jobs.progress import report_progress
from jobs.queue import start
from wearwise.faulttree import Analysis, FaultTree, analyse
from wearwise.faulttree.analysis import TreeTooLargeError
from wearwise.plans import Plan, Round

JOB_KIND = "fault_tree"
CUT_SETS_KEPT = 1000
# What a page can spare: a few tenths of a second at worst.
QUICK_GATES_AND_EVENTS = 300
QUICK_NODES = 3000


def quick_analysis(tree: FaultTree) -> Analysis | None:
    """The analysis, made within the request. None if the tree needs a worker."""
    if len(tree.gates) + len(tree.events) > QUICK_GATES_AND_EVENTS:
        return None
    try:
        analysis = analyse(tree, listed=CUT_SETS_KEPT, max_nodes=QUICK_NODES)
    except TreeTooLargeError:
        return None
    return None if analysis.minimal_cut_sets is None else analysis


def current_analysis(stored: StoredTree) -> tuple[Analysis | None, Job | None]:
    """The analysis of a valid tree if it is ready, and its job if it has one."""
    background = BackgroundAnalysis.objects.filter(tree=stored).select_related("job").first()
    if background is None:
        return quick_analysis(stored.tree), None
    job = background.job
    return Analysis.model_validate(job.result) if job.is_done else None, job


@transaction.atomic
def start_analysis(stored: StoredTree) -> None:
    """Queue the tree's analysis, unless one is under way or done."""
    latest = StoredTree.objects.select_for_update().get(pk=stored.pk)
    earlier = BackgroundAnalysis.objects.filter(tree=latest)
    if not earlier.filter(job__status__in=(*Job.ACTIVE, Job.Status.DONE)).exists():
        earlier.delete()
        job = start(JOB_KIND, stored.project, {"tree": latest.document})
        BackgroundAnalysis.objects.create(tree=latest, job=job)


def analysis_plan(request: dict[str, Any]) -> Plan[Any]:
    """The job's plan.

    It has one piece, since a decision diagram cannot be split between machines.
    """

    def piece() -> Any:
        tree = FaultTree.model_validate(request["tree"])
        analysis = analyse(tree, listed=CUT_SETS_KEPT, on_progress=report_progress)
        return analysis.model_dump(mode="json")

    (analysis,) = yield Round("Building the decision diagram", [piece])
    return analysis
