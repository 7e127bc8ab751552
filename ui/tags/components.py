"""Headers, navigation and the small parts of a page."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.db.models import Model
from django.template import RequestContext
from django.template.loader import render_to_string
from django.utils.html import format_html

from ui.icons import PATHS
from ui.navigation import PROJECT_TABS, STUDY_TABS, Step, tab_links

register = template.Library()

TONE_ICONS = {"info": "info", "success": "success", "warning": "alert", "danger": "alert"}
FORMAT_LABELS = {"pdf": "PDF document", "xlsx": "Excel workbook (xlsx)", "csv": "CSV table"}


@register.inclusion_tag("ui/tabs.html", takes_context=True)
def project_tabs(context: RequestContext, project: Model) -> dict[str, Any]:
    """A project's tabs. A page can choose the marked one by its label, in `current_tab`."""
    links = tab_links(PROJECT_TABS, project.pk, context.request, context.get("current_tab") or "")
    return {"label": "Project", "tabs": links}


@register.inclusion_tag("ui/tabs.html", takes_context=True)
def study_tabs(context: RequestContext, study: Model) -> dict[str, Any]:
    """A study's tabs, marked as in `project_tabs`."""
    links = tab_links(STUDY_TABS, study.pk, context.request, context.get("current_tab") or "")
    return {"label": "Study", "tabs": links}


@register.simple_block_tag
def page_header(content: str, title: str, lead: str = "", eyebrow: str = "") -> str:
    """The page's heading, with `eyebrow` above it, `lead` below, and the content as buttons."""
    context = {"actions": content, "title": title, "lead": lead, "eyebrow": eyebrow}
    return render_to_string("ui/page_header.html", context)


@register.simple_block_tag
def callout(content: str, tone: str = "info", title: str = "") -> str:
    """A coloured box. The tone is info, success, warning or danger."""
    tone = "danger" if tone == "error" else tone  # as Django's messages and findings call it
    context = {"content": content, "tone": tone, "title": title, "icon": TONE_ICONS[tone]}
    return render_to_string("ui/callout.html", context)


@register.simple_block_tag
def empty(content: str, title: str) -> str:
    """What a page shows in place of an empty list. The content should say what to do next."""
    return format_html('<div class="empty"><p class="empty-title">{}</p>{}</div>', title, content)


@register.simple_tag
def badge(text: str, tone: str = "neutral") -> str:
    """A short label, in one of a callout's tones, or neutral, or recorded."""
    return format_html('<span class="badge {}">{}</span>', tone, text)


@register.simple_tag
def icon(name: str) -> str:
    return format_html(
        '<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d="{}"/></svg>', PATHS[name]
    )


@register.inclusion_tag("ui/progress.html")
def progress(share: float | None, label: str = "Progress") -> dict[str, Any]:
    """A progress bar. `share` runs from 0 to 1, or is None if it is unknown."""
    return {"percent": None if share is None else round(100 * share), "label": label}


@register.inclusion_tag("ui/steps.html")
def steps(steps: Sequence[Step], label: str = "Steps") -> dict[str, Any]:
    return {"steps": steps, "label": label}


@register.inclusion_tag("ui/download_menu.html")
def download_menu(url: str, formats: str = "pdf xlsx csv") -> dict[str, Any]:
    """A menu with a link to `url` for each format, as `document_download` reads them."""
    joiner = "&" if "?" in url else "?"
    links = [(FORMAT_LABELS[name], f"{url}{joiner}format={name}") for name in formats.split()]
    return {"links": links}
