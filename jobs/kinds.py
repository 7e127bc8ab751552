"""The kinds of job, each registered by its own app when that is ready."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from jobs.models import Job
from wearwise.plans import Plan


@dataclass(frozen=True)
class Kind:
    plan: Callable[[Any], Plan[Any]]
    """From the job's input to a plan whose answer is plain JSON."""
    render_preview: Callable[[Job], str] | None = None
    """The HTML to show under the progress bar for `job.preview`, the same for every reader."""
    warm_up_plan: Callable[[], object] | None = None
    warm_up_preview: Callable[[], object] | None = None


KINDS: dict[str, Kind] = {}


def register(
    name: str,
    plan: Callable[[Any], Plan[Any]],
    *,
    render_preview: Callable[[Job], str] | None = None,
    warm_up_plan: Callable[[], object] | None = None,
    warm_up_preview: Callable[[], object] | None = None,
) -> None:
    """Offer a kind of job. Its name is stored with each job, so it must never change."""
    KINDS[name] = Kind(plan, render_preview, warm_up_plan, warm_up_preview)


def warm_up(*, pages_only: bool = False, plans_only: bool = False) -> None:
    """Import and compile now what the first job would otherwise wait for."""
    for kind in KINDS.values():
        if kind.warm_up_plan and not pages_only:
            kind.warm_up_plan()
        if kind.warm_up_preview and not plans_only:
            kind.warm_up_preview()
