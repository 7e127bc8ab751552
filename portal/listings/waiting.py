"""What waits for a person: reviews, change requests and approvals. No study is read for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain

from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.urls import reverse

from accounts.models import Membership, Role, User
from elicitation.studies.models import StoredStudy
from portal.listings.models import Task
from simulation.runs.approvals import undecided_runs
from simulation.runs.headlines import fill_headlines
from simulation.runs.models import Run

APPROVAL = "approval"
# By kind: the label and its tone.
BADGES = {
    Task.Kind.REQUEST.value: ("Change request", "danger"),
    Task.Kind.ANSWER.value: ("Answered request", "info"),
    Task.Kind.REVIEW.value: ("Review", "info"),
    APPROVAL: ("Approval", "warning"),
}


@dataclass(frozen=True)
class Wait:
    kind: str
    study: StoredStudy
    text: str
    url: str
    identity: str
    """The same for as long as the same thing waits."""

    @property
    def label(self) -> str:
        return BADGES[self.kind][0]

    @property
    def tone(self) -> str:
        return BADGES[self.kind][1]


class Waiting:
    """All that waits for one person, as queries that have not been run yet."""

    def __init__(self, user: User) -> None:
        self.user = user
        projects: dict[str, list[int]] = {role: [] for role in Role}
        for project_id, role in user.memberships.values_list("project", "role"):
            projects[role].append(project_id)
        self.tasks = _tasks_for(user, projects)
        self.runs = _runs_to_approve(projects[Role.MANAGER])

    def count(self) -> int:
        return self.tasks.count() + self.runs.order_by().values("study").distinct().count()

    def condition(self) -> Q:
        """Selects the studies in which something waits."""
        return Q(pk__in=self.tasks.values("study")) | Q(pk__in=self.runs.values("study"))

    def identities(self) -> dict[str, tuple[str, datetime]]:
        """By identity: the kind, and when the study last changed. Far cheaper than `first`."""
        tasks = self.tasks.values_list("kind", "study", "occasion", "study__changed_at")
        runs = self.runs.values_list("study", "fingerprint", "study__changed_at")
        return {
            _identity(kind, study_id, occasion): (kind, changed_at)
            for kind, study_id, occasion, changed_at in [
                *tasks,
                *((APPROVAL, *run) for run in runs),
            ]
        }

    def first(self, limit: int | None = None) -> list[Wait]:
        """Change requests, then approvals, then reviews; within each, the newest first."""
        tasks = self.tasks.select_related("study__project").order_by("-study__changed_at", "pk")
        reviews = Q(kind=Task.Kind.REVIEW)
        return [
            *map(self._task, tasks.exclude(reviews)[:limit]),
            *self._approvals(limit),
            *map(self._task, tasks.filter(reviews)[:limit]),
        ][:limit]

    def _task(self, task: Task) -> Wait:
        text = task.text
        if task.objector_id not in (None, self.user.pk):
            text += f"; {task.objector}, who asked, is no longer an expert here"
        url = reverse("review:page", args=[task.study_id])
        return Wait(
            task.kind, task.study, text, url, _identity(task.kind, task.study_id, task.occasion)
        )

    def _approvals(self, limit: int | None) -> list[Wait]:
        newest = self.runs.values("study").annotate(last=Max("pk")).order_by("-last")[:limit]
        ids = [each["last"] for each in newest]
        runs = list(Run.objects.filter(pk__in=ids).select_related("study__project"))
        fill_headlines(runs)
        return [
            Wait(
                APPROVAL,
                run.study,
                run.headline,
                reverse("reports:detail", args=[run.pk]) + "#approval",
                _identity(APPROVAL, run.study_id, run.fingerprint),
            )
            for run in runs
        ]


def _identity(kind: str, study_id: int, occasion: str) -> str:
    return f"{kind} {study_id} {occasion}"


def _runs_to_approve(projects: Sequence[int]) -> QuerySet[Run]:
    if not projects:
        return Run.objects.none()
    current = F("study__listing__fingerprint")
    return undecided_runs().filter(study__project__in=projects, fingerprint=current)


def _tasks_for(user: User, projects: Mapping[str, Sequence[int]]) -> QuerySet[Task]:
    """`projects` holds the ids of the person's projects, by their role there."""
    own = Q(kind=Task.Kind.ANSWER, objector=user)
    own |= Q(kind=Task.Kind.REVIEW, study__project__in=projects[Role.EXPERT])
    if projects[Role.ANALYST]:
        # If the objector is no longer an expert, it falls to the analysts, who can overrule.
        is_expert = Membership.objects.active().filter(
            project=OuterRef("study__project"), user=OuterRef("objector"), role=Role.EXPERT
        )
        kinds = Q(kind=Task.Kind.REQUEST) | Q(~Exists(is_expert), kind=Task.Kind.ANSWER)
        own |= Q(kinds, study__project__in=projects[Role.ANALYST])
    return Task.objects.filter(own, study__project__in=list(chain(*projects.values())))
