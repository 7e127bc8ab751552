"""What the home page says about each study."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from accounts.models import Project
from elicitation.review.status import ReviewStatus, review_statuses
from elicitation.studies.drafts import documents_of
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import Progress, progress_of
from simulation.reports.summary import Recommendation, recommendations


@dataclass(frozen=True)
class StudySummary:
    study: StoredStudy
    progress: Progress
    review: ReviewStatus
    recommendation: Recommendation | None


def summaries_of(projects: Sequence[Project]) -> dict[int, list[StudySummary]]:
    """Each project's studies, last changed first, in the same few queries for any number."""
    studies = list(StoredStudy.objects.filter(project__in=projects).order_by("-changed_at"))
    documents = documents_of(studies)
    reviews = review_statuses(documents)
    advice = recommendations(documents)
    summaries = defaultdict(list)
    for study in studies:
        if study.pk in documents:  # unless it was deleted a moment ago
            progress = progress_of(study, documents[study.pk])
            summary = StudySummary(study, progress, reviews[study.pk], advice.get(study.pk))
            summaries[study.project_id].append(summary)
    return summaries
