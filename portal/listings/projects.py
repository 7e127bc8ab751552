"""The list of a person's projects."""

from django.db.models import Count, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from accounts.access import user_of
from accounts.models import Membership, Role, User
from elicitation.studies.models import StoredStudy
from ui.lists import Filter, Order, browse, containing

ORDERS = {
    "name": Order("By name", [Lower("project__name"), "pk"]),
    "joined": Order("Last joined first", ["-pk"]),
}
FILTERS = {role.value: Filter(f"Where I am {role}", Q(role=role)) for role in Role}


def memberships_of(user: User) -> QuerySet[Membership]:
    """By the project's name, each with its `project` and its `study_count` (None for none)."""
    studies = StoredStudy.objects.filter(project=OuterRef("project")).order_by().values("project")
    counted = Subquery(studies.annotate(total=Count("pk")).values("total"))
    own = user.memberships.select_related("project").annotate(study_count=counted)
    return own.order_by(*ORDERS["name"].by)


@require_GET
def projects(request: HttpRequest) -> HttpResponse:
    listed = browse(
        request,
        memberships_of(user_of(request)),
        search=containing("project__name"),
        orders=ORDERS,
        filters=FILTERS,
    )
    return render(request, "portal/projects.html", {"listed": listed})
