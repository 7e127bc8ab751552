"""Who may open an asset and its runs."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import project_for
from accounts.models import Role
from plant.assets.models import AssetRun, StoredAsset
from simulation.panels.secrecy import refuse_if_withheld


def asset_for(request: HttpRequest, asset_id: int, *roles: Role) -> StoredAsset:
    """The asset, for a member of its project who has one of the roles (any, if none is given)."""
    stored = get_object_or_404(StoredAsset, pk=asset_id)
    stored.project = project_for(request, stored.project_id, *roles)
    refuse_if_withheld(request, filter(None, stored.modes.values_list("study", flat=True)))
    return stored


def asset_run_for(request: HttpRequest, asset_run_id: int, *roles: Role) -> AssetRun:
    """The run, for those to whom `asset_for` gives its asset."""
    run = get_object_or_404(AssetRun.objects.select_related("job", "started_by"), pk=asset_run_id)
    run.asset = asset_for(request, run.asset_id, *roles)
    refuse_if_withheld(request, run.study_ids)
    return run
