"""The headlines of finished runs, kept in a column so that lists read no results."""

from collections.abc import Iterable

from simulation.runs.models import Run
from wearwise.report.decision import headline


def fill_headlines(runs: Iterable[Run]) -> None:
    """Set `headline` on these finished runs. Only the first call for a run reads its result."""
    missing = {run.pk: run for run in runs if not run.headline}
    if not missing:
        return
    for whole in Run.objects.finished().filter(pk__in=missing).select_related("job"):
        advice = whole.advice
        missing[whole.pk].headline = (
            advice.headline if advice else headline(whole.snapshot, whole.result)
        )
    Run.objects.bulk_update(missing.values(), ["headline"])
