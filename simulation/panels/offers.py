"""Where a study leads to its experts: the offer on the overview, and the tab."""

from collections.abc import Iterator

from django.db.models import Q
from django.urls import reverse

from elicitation.review.status import review_status
from elicitation.studies.models import StoredStudy
from elicitation.studies.offers import Offer
from elicitation.studies.places import FACTORS, STATES
from elicitation.studies.progress import Progress


def has_experts(study_id: int) -> bool:
    # An imported study may have a pool, and no round. The column is JSON as text.
    several = Q(rounds__isnull=False) | Q(answers__contains='"pool":{')
    return StoredStudy.objects.filter(several, pk=study_id).exists()


def offers(stored: StoredStudy, progress: Progress) -> Iterator[Offer]:
    if not stored.project.can_edit or not all(stage.done for stage in progress.steps[:3]):
        return
    # Not before, so that a newcomer's first study shows nothing of it.
    if (stored.runs.exists() or is_outline_agreed(stored)) and not has_experts(stored.pk):
        note = "Each answers alone. Then see whether their differences change the advice."
        yield Offer("Ask a second expert", reverse("panels:page", args=[stored.pk]), note)


def is_outline_agreed(stored: StoredStudy) -> bool:
    """Whether an expert has agreed to the states and the factors."""
    standings = review_status(stored).standings
    outline = [each for each in standings if each.item.interview in (STATES.key, FACTORS.key)]
    return bool(outline) and all(each.is_agreed for each in outline)
