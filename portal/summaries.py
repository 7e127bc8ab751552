"""What the home page says about each study."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from accounts.models import Project
from elicitation.review.status import ReviewStatus, review_statuses
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import Progress, progress_of
from elicitation.studies.rows import documents_of
from simulation.reports.summary import Recommendation, recommendations


@dataclass(frozen=True)
class StudySummary:
    study: StoredStudy
    progress: Progress
    review: ReviewStatus
    recommendation: Recommendation | None


def summarise(studies: Sequence[StoredStudy]) -> list[StudySummary]:
    """Takes the same few queries for any number of studies."""
    documents = documents_of(studies)
    reviews, advice = review_statuses(documents), recommendations(documents)
    return [
        StudySummary(study, progress_of(study, document), reviews[study.pk], advice.get(study.pk))
        for study in studies
        if (document := documents.get(study.pk))  # unless it was deleted a moment ago
    ]


def summaries_of(projects: Sequence[Project]) -> dict[int, list[StudySummary]]:
    """Each project's studies, with the last changed first."""
    studies = StoredStudy.objects.filter(project__in=projects).order_by("-changed_at")
    summaries = defaultdict(list)
    for summary in summarise(list(studies)):
        summaries[summary.study.project_id].append(summary)
    return summaries
