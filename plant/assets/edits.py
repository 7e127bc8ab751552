"""The one way to change an asset: all or nothing, with a new revision and a line of history."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from accounts.models import Project, User
from elicitation.studies.models import StoredStudy
from plant.assets.layouts import Layout, ModeLayout, differences, layout_of
from plant.assets.lengths import length_of
from plant.assets.models import AssetChange, ModeRow, StoredAsset
from plant.assets.reading import Reading, clock_of
from wearwise.errors import InputError


class ChangedMeanwhile(InputError):
    """Someone else saved the asset after the page was opened."""


@transaction.atomic
def create_asset(
    project: Project, user: User | None, layout: Layout, what: str = "Created the asset"
) -> StoredAsset:
    """`what` is for its history."""
    stored = StoredAsset.objects.create(project=project)
    _store(stored, user, layout, what)
    return stored


def join_studies(
    project: Project,
    user: User | None,
    name: str,
    modes: Sequence[tuple[str, StoredStudy]],
    what: str = "Created the asset",
) -> StoredAsset:
    """From pairs of a part and a study. It starts with the answers on which all studies agree."""
    studies = [study for _, study in modes]
    answers: dict[str, Any] = {}
    for key in ("mission", "objective", "downtime_cost"):
        # A hidden mode's price is that of being failed, and says nothing of the asset's downtime.
        asked = [
            s for s in studies if key != "downtime_cost" or not s.answers.get("hidden_failures")
        ]
        if len(values := {study.answers.get(key) for study in asked}) == 1 and None not in values:
            answers[key] = values.pop()
    if "mission" in answers:
        answers["mission"] = length_of(answers["mission"], clock_of(studies))
    links = [ModeLayout(part=p, study=s.pk, study_name=s.name, today=None) for p, s in modes]
    return create_asset(project, user, Layout(name=name, answers=answers, modes=links), what)


@transaction.atomic
def change_asset(
    stored: StoredAsset, user: User | None, layout: Layout, seen: int | None, what: str = ""
) -> None:
    """Make the asset what `layout` says, unless it has changed since the revision `seen`."""
    locked = get_object_or_404(StoredAsset.objects.select_for_update(), pk=stored.pk)
    before = layout_of(locked)
    if layout == before:
        return
    if seen is not None and seen != locked.revision:
        raise ChangedMeanwhile(
            f"The asset was changed after you opened this page: {locked.changes.first()}. Yours "
            "was not saved. Save again to replace it with yours."
        )
    changes = differences(before, layout, Reading(locked).clock) or ["Changed the modes"]
    _store(locked, user, layout, what or "; ".join(changes))


def restore(change: AssetChange, user: User | None) -> None:
    """Make the asset what a change left it. Its studies stay as they are."""
    change_asset(
        change.asset, user, change.layout, None, f"Went back to revision {change.revision}"
    )


def _store(stored: StoredAsset, user: User | None, layout: Layout, what: str) -> None:
    stored.name, stored.answers = layout["name"], layout["answers"]
    stored.revision, stored.changed_at = stored.revision + 1, timezone.now()
    stored.save()
    existing = set(stored.project.studies.values_list("pk", flat=True))
    stored.modes.all().delete()
    ModeRow.objects.bulk_create(
        ModeRow(
            asset=stored,
            position=position,
            part=mode["part"],
            study_id=mode["study"] if mode["study"] in existing else None,
            study_name=mode["study_name"],
            today=mode["today"],
        )
        for position, mode in enumerate(layout["modes"])
    )
    stored.changes.create(revision=stored.revision, user=user, text=what, layout=layout)
