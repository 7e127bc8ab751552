"""Start the robustness analysis of a run, or of a study as it stands."""

from django.db import transaction

from accounts.models import User
from elicitation.studies.models import StoredStudy
from jobs import queue
from simulation.robustness.models import Analysis
from simulation.robustness.plan import FORMAT, KIND
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import Run
from simulation.runs.starting import start_run
from wearwise.robustness.analysis import check_analysis


def _present_run(stored: StoredStudy) -> Run | None:
    """The newest finished run of the study as it stands."""
    return stored.runs.finished().filter(fingerprint=current_fingerprint(stored) or "").first()


def analyse_study(stored: StoredStudy, user: User) -> Analysis:
    """Start the analysis of the study as it stands.

    With no present run, one starts too; the analysis finds the same advice by itself.
    """
    with transaction.atomic():
        return analyse_run(_present_run(stored) or start_run(stored, user))


def analyse_run(run: Run, trials: int | None = None) -> Analysis:
    """Start the analysis of a run.

    Gives the analysis that is finished or under way, if there is one.
    """
    check_analysis(run.snapshot, run.intervals, trials, run.seed)
    with transaction.atomic():
        Run.objects.select_for_update().filter(pk=run.pk).only("pk").first()
        if earlier := Analysis.objects.filter(run=run).select_related("job").first():
            if earlier.job.is_active or earlier.job.is_done:
                return earlier
            earlier.delete()
        request = {
            "format": FORMAT,
            "study": run.document,
            "intervals": run.intervals,
            "trials": trials,
            "seed": run.seed,
            "advice": run.job.result.get("advice") if run.job.is_done else None,
        }
        return Analysis.objects.create(run=run, job=queue.start(KIND, run.study.project, request))
