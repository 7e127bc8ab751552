"""The list of studies, for the home page and a project's page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce, Lower
from django.http import HttpRequest

from accounts.access import user_of
from accounts.models import Project, Role
from elicitation.studies.models import StoredStudy
from jobs.models import Job
from plant.assets.models import AssetRun, ModeRow, StoredAsset
from portal.listings.models import Listing
from portal.listings.refreshing import folded, refresh, stale
from portal.listings.waiting import Waiting
from simulation.panels.secrecy import withheld_from
from simulation.reports.summary import Recommendation, recommendations_by_fingerprint
from simulation.runs.models import Run
from ui.lists import PAGE_SIZE, Filter, Order, browse, containing

_NAME = Coalesce("listing__sort_name", Lower("name"))
ORDERS = {
    "changed": Order("Last changed first", ["-changed_at", "-pk"]),
    "untouched": Order("Longest unchanged first", ["changed_at", "pk"]),
    "name": Order("By name", [_NAME, "pk"]),
}
BY_PROJECT = {"project": Order("By project", [Lower("project__name"), "project_id", _NAME, "pk"])}


@dataclass(frozen=True)
class StudySummary:
    study: StoredStudy
    listing: Listing
    recommendation: Recommendation | None
    is_running: bool
    asset: StoredAsset | None
    """One that has the study as a mode, and has been run."""


def summarise(studies: Sequence[StoredStudy]) -> list[StudySummary]:
    """Up-to-date summaries, in the same order. Only a study with a stale listing is read."""
    ids = [study.pk for study in studies]
    listings: dict[int, Listing | None] = dict(Listing.objects.in_bulk(ids))
    listings |= {
        study.pk: refresh(study) for study in stale(StoredStudy.objects.filter(pk__in=ids))
    }
    found = [(study, listing) for study in studies if (listing := listings.get(study.pk))]
    advice = recommendations_by_fingerprint({s.pk: each.fingerprint or None for s, each in found})
    active = Run.objects.filter(study__in=ids, job__status__in=Job.ACTIVE)
    running = set(active.values_list("study", flat=True))
    planned = AssetRun.objects.filter(asset=OuterRef("asset"), job__status=Job.Status.DONE)
    modes = ModeRow.objects.filter(Exists(planned), study__in=ids).select_related("asset")
    assets = {mode.study_id: mode.asset for mode in modes}
    return [
        StudySummary(
            study, listing, advice.get(study.pk), study.pk in running, assets.get(study.pk)
        )
        for study, listing in found
    ]


def study_list(
    request: HttpRequest, waiting: Waiting, project: Project | None = None
) -> dict[str, Any]:
    """The context of portal/studies.html: a page of the project's studies, or of all one's own."""
    user = user_of(request)
    own = Q(project=project) if project else Q(project__in=user.memberships.values("project"))
    studies = StoredStudy.objects.filter(own)
    is_behind = _catch_up(studies)
    listed = browse(
        request,
        # The ids alone, so that the database does not carry whole rows through its sort.
        studies.values_list("pk", flat=True),
        search=_containing
        if project
        else lambda w: _containing(w) | containing("project__name")(w),
        orders=ORDERS if project else ORDERS | BY_PROJECT,
        filters=_filters(waiting),
    )
    shown = _in_order(list(listed.page))
    editable = user.memberships.filter(role=Role.ANALYST, project__in={s.project_id for s in shown})
    return {
        "listed": listed,
        "summaries": summarise(shown),
        "editable": set(editable.values_list("project", flat=True)),
        "withheld": {each["round__study"] for each in withheld_from(user)},
        "is_behind": is_behind,
    }


def _catch_up(studies: QuerySet[StoredStudy]) -> bool:
    """Refresh up to a page of stale listings. True if more remain, as just after an upgrade."""
    behind = list(stale(studies)[: PAGE_SIZE + 1])
    if len(behind) > PAGE_SIZE:
        return True  # The upkeep thread does these; `summarise` does those that are shown.
    for study in behind:
        refresh(study)
    return False


def _in_order(ids: Sequence[int]) -> list[StoredStudy]:
    found = StoredStudy.objects.select_related("project").defer("answers").in_bulk(ids)
    return [found[pk] for pk in ids if pk in found]


def _containing(word: str) -> Q:
    return Q(listing__search_text__contains=folded(word)) | Q(name__icontains=word)


def _filters(waiting: Waiting) -> dict[str, Filter]:
    runs = Run.objects.finished().filter(study=OuterRef("pk"))
    ever, current = Exists(runs), Exists(runs.filter(fingerprint=OuterRef("listing__fingerprint")))
    ready, review = Q(listing__ready=True), Listing.Review
    return {
        "waiting": Filter("Waiting for me", waiting.condition()),
        "draft": Filter("Interviews not complete", Q(listing__ready=False)),
        "unreviewed": Filter("Review not complete", ready & Q(listing__review=review.OPEN)),
        "disputed": Filter("With an open objection", Q(listing__review=review.DISPUTED)),
        "overruled": Filter("With an overruled objection", Q(listing__has_overruled=True)),
        "recorded": Filter("With items only recorded", Q(listing__has_recorded=True)),
        "agreed": Filter("Agreed by the expert", Q(listing__review=review.AGREED)),
        "unrun": Filter("Ready, but not run", ready & ~Q(ever)),
        "outdated": Filter("Report out of date", Q(ever) & ~Q(current)),
        "current": Filter("Report up to date", Q(current)),
    }
