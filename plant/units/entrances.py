"""What other pages say of units: one offer once there is advice, and a tab once there are any."""

from collections.abc import Iterator

from django.urls import reverse

from elicitation.studies.models import StoredStudy
from elicitation.studies.offers import Offer
from elicitation.studies.progress import Progress
from plant.assets.models import StoredAsset
from plant.units.models import Unit
from simulation.runs.models import Run
from wearwise.formatting import count

_LABEL = "Add your units"
_NOTE = "Get a due date for each, and check the expert’s answers against what inspections find."


def study_has_units(study_id: int) -> bool:
    return Unit.objects.filter(register__study=study_id).exists()


def asset_has_units(asset_id: int) -> bool:
    return Unit.objects.filter(register__asset=asset_id).exists()


def study_offers(stored: StoredStudy, progress: Progress) -> Iterator[Offer]:
    if not (stored.project.can_edit and progress.ready) or study_has_units(stored.pk):
        return
    if not Run.objects.finished().filter(study=stored).exists():
        return
    # A mode is inspected at its asset's stops, so the units belong to the asset.
    assets = StoredAsset.objects.filter(modes__study=stored).distinct()
    for asset in assets:
        yield Offer(f"See the units of {asset}", reverse("units:asset", args=[asset.pk]), _NOTE)
    if not assets:
        yield Offer(_LABEL, reverse("units:study", args=[stored.pk]), _NOTE)


def study_losses(stored: StoredStudy) -> Iterator[str]:
    if units := Unit.objects.filter(register__study=stored).count():
        yield f"Its {count(units, 'unit')}"
    if records := stored.records.count():
        yield f"Its {count(records, 'record')} of inspections and other events, in its assets too"
