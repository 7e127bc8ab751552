"""The tabs of a project and of a study, and the steps of a guided task."""

from collections.abc import Callable
from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import reverse


@dataclass(frozen=True)
class Step:
    """One link in a row of tabs or steps."""

    label: str
    url: str
    current: bool = False
    done: bool = False
    note: str = ""
    mark: str = ""
    """Shown instead of the step's position."""


@dataclass(frozen=True)
class Tab:
    """A tab of a project or a study. Its view takes the id of that project or study."""

    label: str
    view_name: str
    covers: tuple[str, ...]
    """Beginnings of the names of the views that lie under this tab."""
    optional: bool = False
    """It shows only while it is open, or once `HAS_CONTENT` says so."""


HAS_CONTENT: dict[str, Callable[[int], bool]] = {}
"""For an optional tab's view name, a test of the owner's id. The tab's app adds it when ready."""

PROJECT_TABS = (
    Tab("Studies", "project", ()),
    Tab("Assets", "assets:list", ("assets:",), optional=True),
    Tab("Plan", "plan:project", ("plan:",), optional=True),
    Tab("FMSA", "fmsa:list", ("fmsa:",)),
    Tab("Life data", "lifedata:list", ("lifedata:",)),
    Tab("Fault trees", "faulttrees:list", ("faulttrees:",)),
    Tab("People", "accounts:members", ("accounts:",)),
)
STUDY_TABS = (
    Tab("Overview", "studies:overview", ()),
    Tab("Interviews", "interviews:primer", ("interviews:", "factorlogs:")),
    Tab("Expert review", "review:page", ("review:",)),
    Tab("Experts", "panels:page", ("panels:",), optional=True),
    Tab("Runs", "runs:list", ("runs:",)),
    Tab("Report", "reports:latest", ("reports:",)),
    Tab("Robustness", "robustness:page", ("robustness:",)),
    Tab("Units", "units:study", ("units:", "plan:"), optional=True),
    Tab("Learning", "learning:study", ("learning:",), optional=True),
    Tab(
        "History",
        "studies:history",
        ("studies:history", "studies:version", "studies:compare", "studies:restore"),
    ),
)


def tab_links(tabs: tuple[Tab, ...], owner_id: int, request: HttpRequest, label: str) -> list[Step]:
    """The links of a row of tabs.

    The current tab is the one with this label, or the one that covers the view, or else the first.
    """
    view_name = request.resolver_match.view_name if request.resolver_match else ""
    named = [tab for tab in tabs if tab.label == label]
    covering = [tab for tab in tabs if view_name.startswith(tab.covers)]
    current = (named or covering or tabs)[0]
    return [
        Step(tab.label, reverse(tab.view_name, args=[owner_id]), tab is current)
        for tab in tabs
        if tab is current or _is_shown(tab, owner_id)
    ]


def _is_shown(tab: Tab, owner_id: int) -> bool:
    has_content = HAS_CONTENT.get(tab.view_name)
    return not tab.optional or (has_content is not None and has_content(owner_id))
