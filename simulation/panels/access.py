"""Who may open an expert's answer sheet: that expert, and the project's analysts."""

from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from accounts.access import user_of
from accounts.models import Membership, Role
from elicitation.review.signatures import signature
from elicitation.studies.access import study_for
from simulation.panels.models import Seat


@dataclass(frozen=True)
class Visit:
    """Someone at a sheet, and the way by which they came."""

    seat: Seat
    token: str = ""
    analyst: str = ""
    """The visitor's name, if it is an analyst who takes the answers down."""

    def url(self, step: str) -> str:
        if self.token:
            return reverse("panels:linked", args=[self.token, step])
        return reverse("panels:sheet", args=[self.seat.pk, step])

    @property
    def how(self) -> str:
        """How the answers came in, for the record."""
        if self.analyst:
            return f"taken down by {self.analyst}"
        return "by a private link" if self.token else "from their own account"


def seat_for(request: HttpRequest, seat_id: int, *roles: Role) -> Seat:
    seat = get_object_or_404(Seat.objects.select_related("round", "sheet"), pk=seat_id)
    seat.round.study = study_for(request, seat.round.study_id, *roles)
    return seat


def visit_for(request: HttpRequest, seat_id: int) -> Visit:
    seat = seat_for(request, seat_id)
    if seat.user_id == request.user.pk:
        return Visit(seat)
    if not seat.round.study.project.can_edit:
        raise PermissionDenied("Only this expert and an analyst can open these answers.")
    return Visit(seat, analyst=signature(user_of(request), seat.round.study.project_id))


def visit_by_link(token: str) -> Visit | None:
    """None for a link that does not work. One ends when its maker is no longer an analyst."""
    if not token.isprintable():  # PostgreSQL refuses to compare a NUL
        return None
    maker = Membership.objects.active().filter(
        user=OuterRef("linked_by"), project=OuterRef("round__study__project"), role=Role.ANALYST
    )
    seats = Seat.objects.filter(Exists(maker), token=token).select_related("round__study", "sheet")
    return Visit(seat, token) if (seat := seats.first()) else None
