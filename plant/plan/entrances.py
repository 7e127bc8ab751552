"""When a project's plan says more than the one report that there is."""

from django.db.models import Q

from jobs.models import Job
from plant.assets.models import AssetRun
from plant.units.models import Unit
from simulation.runs.models import Run


def has_plan(project_id: int) -> bool:
    """Once there are units, an asset with a plan, or advice on two studies."""
    units = Q(register__study__project=project_id) | Q(register__asset__project=project_id)
    advised = Run.objects.finished().filter(study__project=project_id, has_advice=True)
    return (
        len(advised.order_by().values("study").distinct()[:2]) == 2
        or Unit.objects.filter(units).exists()
        or AssetRun.objects.filter(asset__project=project_id, job__status=Job.Status.DONE).exists()
    )
