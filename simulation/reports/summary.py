"""Each study's recommendation in a few words, for lists of studies."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from django.urls import reverse

from simulation.runs.freshness import fingerprint_of
from simulation.runs.headlines import fill_headlines
from simulation.runs.models import Approval, Run
from wearwise.study.forms import StudyDocument


@dataclass(frozen=True)
class Recommendation:
    text: str
    url: str
    out_of_date: bool
    approval: Literal["", "waiting", "approved", "lapsed"] = ""
    decided: str = ""
    """What the manager approved, where that is not the advice."""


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
    """From each study's present document, by its id. No run, no entry."""
    fingerprints = {pk: fingerprint_of(document) for pk, document in documents.items()}
    return recommendations_by_fingerprint(fingerprints)


def recommendations_by_fingerprint(
    fingerprints: Mapping[int, str | None],
) -> dict[int, Recommendation]:
    """From each study's present fingerprint. It takes three queries once the headlines are kept."""
    runs = list(Run.objects.filter(pk__in=reported_run_ids(fingerprints).values()))
    fill_headlines(runs)
    approvals = Approval.objects.filter(study__in=list(fingerprints)).order_by("pk")
    latest = {approval.study_id: approval for approval in approvals}
    return {
        run.study_id: _recommendation(run, latest.get(run.study_id), fingerprints[run.study_id])
        for run in runs
    }


def _recommendation(run: Run, latest: Approval | None, fingerprint: str | None) -> Recommendation:
    out_of_date = run.is_out_of_date(fingerprint)
    found = Recommendation(run.headline, reverse("reports:detail", args=[run.pk]), out_of_date)
    if latest and not latest.has_lapsed(fingerprint):
        return replace(
            found, approval="approved", decided="" if latest.follows_advice else latest.choice
        )
    if run.has_advice and not out_of_date:
        return replace(found, approval="waiting")
    return replace(found, approval="lapsed") if latest else found
