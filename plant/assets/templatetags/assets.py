"""The tabs of an asset."""

from typing import Any

from django import template
from django.template import RequestContext

from plant.assets.models import StoredAsset
from ui.navigation import Tab, tab_links

register = template.Library()

ASSET_TABS = (
    Tab("Overview", "assets:overview", ()),
    Tab("Runs", "assets:runs", ("assets:run",)),
    Tab("Report", "assets:report", ("assets:report",)),
    Tab("Units", "units:asset", ("units:", "plan:"), optional=True),
    Tab("History", "assets:history", ("assets:history",)),
)


@register.inclusion_tag("ui/tabs.html", takes_context=True)
def asset_tabs(context: RequestContext, asset: StoredAsset) -> dict[str, Any]:
    links = tab_links(ASSET_TABS, asset.pk, context.request, context.get("current_tab") or "")
    return {"label": "Asset", "tabs": links}
