"""Start a run of a study as it stands, or of one of its named versions."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, Literal

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from accounts.models import User
from elicitation.studies.models import StoredStudy, Version
from elicitation.studies.rows import document_of
from jobs import queue
from jobs.models import Job
from simulation.runs.models import Run
from simulation.runs.plan import FORMAT, KIND
from wearwise.montecarlo.limits import check_request
from wearwise.montecarlo.results import ENGINE_VERSION
from wearwise.montecarlo.search import DEFAULT_TRIALS
from wearwise.study import fingerprint, parse_study

Depth = Literal["full", "quick"]
DEFAULT_SEED = 1
DOUBLE_CLICK = timedelta(seconds=3)


def start_run(
    stored: StoredStudy,
    user: User | None,
    *,
    intervals: Sequence[float] | None = None,
    trials: int = DEFAULT_TRIALS,
    seed: int = DEFAULT_SEED,
    version: Version | None = None,
    reuse: bool = True,
    advice: Depth | None = "full",
) -> Run:
    """Queue a run, or raise `InputError` for a draft or a size beyond the limits.

    With `reuse`, the same request for a run that is under way, or only just done, gives that run.
    With no `advice`, the run finds only the optimum of the model as written.
    """
    document = version.document if version else document_of(stored)
    revision = version.revision if version else stored.revision
    version = version or stored.versions.filter(revision=revision).first()
    study = parse_study(document)
    chosen = None if intervals is None else list(intervals)
    check_request(study, chosen, trials, seed)
    with transaction.atomic():
        StoredStudy.objects.select_for_update().filter(pk=stored.pk).only("pk").first()
        if reuse and (twin := _twin(stored, revision, chosen, trials, seed)):
            return twin
        request: dict[str, Any] = {
            "study": document,
            "intervals": chosen,
            "trials": trials,
            "seed": seed,
        }
        if advice:
            request["advice"] = advice
        return Run.objects.create(
            job=queue.start(KIND, stored.project, {"format": FORMAT, **request}),
            study=stored,
            number=next_number(stored.runs.all()),
            started_by=user,
            revision=revision,
            version_name=version.name if version else "",
            fingerprint=fingerprint(study),
            intervals=chosen,
            trials=trials,
            seed=seed,
            engine_version=ENGINE_VERSION,
            has_advice=advice is not None,
        )


def next_number(runs: QuerySet[Any]) -> int:
    """For a new run among these. Their owner must be locked."""
    last: int = runs.aggregate(last=Max("number", default=0))["last"]
    return last + 1


def just_started() -> Q:
    """Selects the runs that a second click would only repeat."""
    just_done = Q(job__status=Job.Status.DONE, job__finished_at__gte=timezone.now() - DOUBLE_CLICK)
    return Q(job__status__in=Job.ACTIVE) | just_done


def _twin(
    stored: StoredStudy, revision: int, intervals: list[float] | None, trials: int, seed: int
) -> Run | None:
    alike = stored.runs.filter(just_started(), revision=revision, trials=trials, seed=seed)
    return next((run for run in alike.filter(has_advice=True) if run.intervals == intervals), None)
