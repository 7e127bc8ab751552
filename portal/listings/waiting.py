"""What waits for a person: opinions, reviews, change requests and approvals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import chain

from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.urls import reverse

from accounts.models import Membership, Role, User
from elicitation.studies.models import StoredStudy
from plant.assets import standing
from plant.assets.models import AssetRun, StoredAsset
from portal.listings.models import Task
from simulation.panels.invitations import seats_awaiting
from simulation.panels.models import Seat
from simulation.panels.secrecy import withheld_from
from simulation.runs.approvals import undecided_runs
from simulation.runs.headlines import fill_headlines
from simulation.runs.models import Run

APPROVAL, OPINION = "approval", "opinion"
# By kind: the label and its tone.
BADGES = {
    Task.Kind.REQUEST.value: ("Change request", "danger"),
    Task.Kind.ANSWER.value: ("Answered request", "info"),
    Task.Kind.REVIEW.value: ("Review", "info"),
    OPINION: ("Your opinion", "info"),
    APPROVAL: ("Approval", "warning"),
}


@dataclass(frozen=True)
class Wait:
    kind: str
    subject: StoredStudy | StoredAsset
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
        withheld = withheld_from(user)
        self.seats = seats_awaiting(user)
        self.tasks = _tasks_for(user, projects).exclude(study__in=withheld)
        self.runs = _runs_to_approve(projects[Role.MANAGER]).exclude(study__in=withheld)
        self._managed = projects[Role.MANAGER]

    @cached_property
    def others(self) -> list[Wait]:
        """Opinions and assets' plans, of which few ever wait at once."""
        seats = self.seats.select_related("round__study__project")
        plans = (
            standing.undecided_runs(self._managed, withheld_from(self.user))
            if self._managed
            else []
        )
        return [*map(_opinion, seats), *map(_asset_approval, plans)]

    def count(self) -> int:
        approvals = self.runs.order_by().values("study").distinct().count()
        return self.tasks.count() + approvals + len(self.others)

    def condition(self) -> Q:
        """Selects the studies in which something waits."""
        asked = Q(pk__in=self.seats.values("round__study"))
        return asked | Q(pk__in=self.tasks.values("study")) | Q(pk__in=self.runs.values("study"))

    def identities(self) -> dict[str, tuple[str, datetime]]:
        """By identity: the kind, and when the study last changed. Far cheaper than `first`."""
        tasks = self.tasks.values_list("kind", "study", "occasion", "study__changed_at")
        runs = self.runs.values_list("study", "fingerprint", "study__changed_at")
        return {wait.identity: (wait.kind, wait.subject.changed_at) for wait in self.others} | {
            _identity(kind, study_id, occasion): (kind, changed_at)
            for kind, study_id, occasion, changed_at in [
                *tasks,
                *((APPROVAL, *run) for run in runs),
            ]
        }

    def first(self, limit: int | None = None) -> list[Wait]:
        """Opinions and assets, change requests, approvals, reviews; the newest of each first."""
        tasks = self.tasks.select_related("study__project").order_by("-study__changed_at", "pk")
        reviews = Q(kind=Task.Kind.REVIEW)
        return [
            *self.others,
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


def _opinion(seat: Seat) -> Wait:
    text = "Your own times, failure rates and repair odds"
    if seat.is_first or seat.handed_in_at:
        text = "Seed questions to answer"
    study = seat.round.study
    identity = _identity(OPINION, study.pk, str(seat.pk))
    return Wait(OPINION, study, text, seat.get_absolute_url(), identity)


def _asset_approval(run: AssetRun) -> Wait:
    identity = _identity("asset", run.asset_id, run.fingerprint)
    return Wait(APPROVAL, run.asset, run.headline, run.report_url() + "#approval", identity)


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
