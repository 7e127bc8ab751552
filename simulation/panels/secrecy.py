"""Keeps a study from the experts who are answering it alone, since it holds another's answers."""

from collections.abc import Callable, Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from accounts.models import Membership, Role, User
from simulation.panels.models import Seat

# By a route's argument, the way from a study to what it names.
_WAYS = {"study_id": "pk", "run_id": "runs", "job_id": "runs__job"}


class Withheld(PermissionDenied):
    def __init__(self, seat: Seat) -> None:
        super().__init__("This is closed to you until the experts’ round is over.")
        self.seat = seat


def withheld_from(user: User) -> QuerySet[Seat, Any]:
    """The ids of the studies that this person may not see for now."""
    return _sealed_seats(user).values("round__study")


def refuse_if_withheld(request: HttpRequest, study_ids: Iterable[int]) -> None:
    """For a page that shows these studies' answers, and whose address does not name them."""
    _refuse(request, Q(round__study__in=list(study_ids)))


class SecrecyMiddleware(MiddlewareMixin):
    """Shuts every route that names a withheld study, one of its runs, or a shared report of it."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        named = {way: kwargs[name] for name, way in _WAYS.items() if name in kwargs}
        match, token = request.resolver_match, kwargs.get("token", "")
        if match and match.namespace == "reports" and token and token.isprintable():
            named["runs__share_link__token"] = token
        try:
            for way, value in named.items():
                _refuse(request, Q(**{f"round__study__{way}": value}))
        except Withheld as refusal:
            return self.process_exception(request, refusal)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Withheld):
            return None
        return render(request, "panels/withheld.html", {"seat": error.seat}, status=403)


def _refuse(request: HttpRequest, which: Q) -> None:
    if request.user.is_authenticated and (
        seat := _sealed_seats(request.user).filter(which).first()
    ):
        raise Withheld(seat)


def _sealed_seats(user: User) -> QuerySet[Seat]:
    """An analyst sees everything, and someone who has left the project sees nothing anyway."""
    member = Membership.objects.filter(user=user, project=OuterRef("round__study__project"))
    return Seat.objects.filter(
        Exists(member.exclude(role=Role.ANALYST)),
        user=user,
        round__closed_at=None,
        position__gt=0,
        left_out=False,
    )
