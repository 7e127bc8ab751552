"""Each study's recommendation in a few words, for lists of studies."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.urls import reverse

from simulation.runs.freshness import fingerprint_of
from simulation.runs.models import Run
from wearwise.report.decision import headline
from wearwise.study.forms import StudyDocument


@dataclass(frozen=True)
class Recommendation:
    text: str
    url: str
    out_of_date: bool


def reported_run_ids(fingerprints: Mapping[int, str | None]) -> dict[int, int]:
    """By study: the newest finished run of it as it stands, or else the newest of all."""
    runs = Run.objects.finished().filter(study__in=list(fingerprints)).order_by("pk")
    newest, current = {}, {}
    for study_id, run_id, fingerprint in runs.values_list("study_id", "pk", "fingerprint"):
        newest[study_id] = run_id
        if fingerprint == fingerprints[study_id]:
            current[study_id] = run_id
    return newest | current


def recommendations(documents: Mapping[int, StudyDocument]) -> dict[int, Recommendation]:
    """From each study's present document, by its id, in two queries. No run, no entry."""
    fingerprints = {pk: fingerprint_of(document) for pk, document in documents.items()}
    runs = Run.objects.filter(pk__in=reported_run_ids(fingerprints).values()).select_related("job")
    return {
        run.study_id: Recommendation(
            headline(run.snapshot, run.result),
            reverse("reports:detail", args=[run.pk]),
            run.is_out_of_date(fingerprints[run.study_id]),
        )
        for run in runs
    }
