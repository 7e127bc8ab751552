"""What a study's pages say of assets. With one study in the project, they say nothing."""

from collections.abc import Iterator

from django.urls import reverse

from elicitation.studies.models import StoredStudy
from elicitation.studies.offers import Offer
from elicitation.studies.progress import Progress
from plant.assets.models import StoredAsset

MOST_NAMED = 3


def asset_offers(study: StoredStudy, progress: Progress) -> Iterator[Offer]:
    holding = StoredAsset.objects.filter(modes__study=study).distinct()[:MOST_NAMED]
    for asset in holding:
        yield Offer(asset.name, asset.get_absolute_url(), "This study is a mode of that asset.")
    project = study.project
    if not holding and progress.ready and project.can_edit and project.studies.count() > 1:
        url = f"{reverse('assets:create', args=[project.pk])}?study={study.pk}"
        yield Offer("Join it to other studies", url, "One plan for all that stop together.")


def asset_losses(study: StoredStudy) -> Iterator[str]:
    """What deleting the study would do to assets."""
    for asset in StoredAsset.objects.filter(modes__study=study).distinct():
        yield f"A mode of the asset “{asset.name}”, which cannot run until you settle that"


def has_assets(project_id: int) -> bool:
    return StoredAsset.objects.filter(project=project_id).exists()
