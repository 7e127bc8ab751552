"""Who may open a register, its units and its records."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import project_for
from accounts.models import Role
from elicitation.studies.models import StoredStudy
from plant.assets.models import ModeRow, StoredAsset
from plant.units.models import Register, Unit
from simulation.panels.secrecy import refuse_if_withheld

RECORDERS = (Role.ANALYST, Role.EXPERT)
"""Those who may enter and correct findings. All else that changes a register is the analyst's."""


def register_of(owner: StoredStudy | StoredAsset) -> Register:
    """Made when it is first asked for."""
    field = "study" if isinstance(owner, StoredStudy) else "asset"
    register, _ = Register.objects.get_or_create(None, **{field: owner})
    setattr(register, field, owner)
    return register


def register_for(request: HttpRequest, register_id: int, *roles: Role) -> Register:
    """The register, for a member of its project who has one of the roles (any, if none)."""
    register = get_object_or_404(Register.objects.select_related("study", "asset"), pk=register_id)
    register.owner.project = project_for(request, register.owner.project_id, *roles)
    return unless_withheld(request, register)


def unless_withheld(request: HttpRequest, register: Register) -> Register:
    """Forecasts would tell an expert who is answering alone what another expert has said."""
    modes = ModeRow.objects.filter(asset=register.asset_id, study__isnull=False)
    studies = [register.study_id] if register.study_id else modes.values_list("study", flat=True)
    refuse_if_withheld(request, studies)
    return register


def unit_for(request: HttpRequest, unit_id: int, *roles: Role) -> Unit:
    unit = get_object_or_404(Unit, pk=unit_id)
    unit.register = register_for(request, unit.register_id, *roles)
    return unit
