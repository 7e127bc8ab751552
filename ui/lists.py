"""Search, filters, sorting and paging for a list. The database does all four."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest

PAGE_SIZE = 20
# A list this short is read at a glance, so its controls stay out of sight.
SHORT = 5
MOST_WORDS = 10
LONGEST_SEARCH = 200


class Order(NamedTuple):
    label: str
    by: Sequence[Any]
    """Arguments of `order_by`. End with a unique column, or rows may repeat across pages."""


class Filter(NamedTuple):
    label: str
    condition: Q


@dataclass(frozen=True)
class Listed:
    """One page of a list, as `listed` for ui/list_controls.html and ui/list_foot.html."""

    page: "Page[Any]"
    search: str
    orders: Mapping[str, Order]
    order: str
    filters: Mapping[str, Filter]
    filter: str

    @property
    def is_narrowed(self) -> bool:
        return bool(self.search or self.filter)

    @property
    def has_controls(self) -> bool:
        return self.is_narrowed or self.page.paginator.count > SHORT


def containing(*fields: str) -> Callable[[str], Q]:
    """A `search` for `browse` that looks for a word in any of these fields.

    SQLite ignores the case of ASCII letters only, so the usual spellings are all tried.
    """

    def search(word: str) -> Q:
        spellings = sorted({word, word.lower(), word.upper(), word.capitalize()})
        tests = [(f"{field}__icontains", each) for field in fields for each in spellings]
        return Q(*tests, _connector=Q.OR)

    return search


def browse(
    request: HttpRequest,
    rows: QuerySet[Any],
    *,
    search: Callable[[str], Q],
    orders: Mapping[str, Order],
    filters: Mapping[str, Filter] | None = None,
) -> Listed:
    """The page that the request's `q`, `show`, `sort` and `page` ask for.

    A row must match every word of `q`; `search` gives the condition for one word. The first of
    `orders` is the default. An unknown filter or order is ignored, as an old bookmark may hold one.
    """
    filters = filters or {}
    typed = request.GET.get("q", "")[:LONGEST_SEARCH]
    words = typed.replace("\0", " ").split()[:MOST_WORDS]  # PostgreSQL refuses a NUL
    shown, order = request.GET.get("show", ""), request.GET.get("sort", "")
    shown = shown if shown in filters else ""
    order = order if order in orders else next(iter(orders))
    rows = rows.filter(*map(search, words), filters[shown].condition if shown else Q())
    page = Paginator(rows.order_by(*orders[order].by), PAGE_SIZE).get_page(request.GET.get("page"))
    return Listed(page, " ".join(words), orders, order, filters, shown)
