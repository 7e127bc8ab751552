"""The work of one register, or of a whole project, as a file."""

import codecs
from collections.abc import Sequence

from django.http import Http404, HttpRequest, HttpResponse

from plant.units.fleets import Fleet
from ui.downloads import download
from wearwise.documents import Table, to_csv, to_xlsx
from wearwise.workplan.handover import Work, atlas_table, maximo_table, to_icalendar, work_table

_LONGEST_SITE = 40


def work_download(
    request: HttpRequest, name: str, fleets: Sequence[Fleet], before: Sequence[Table] = ()
) -> HttpResponse:
    """In the request's `format`. A workbook has the tables `before` on its first sheets."""
    works = [
        Work(
            f"{fleet.register.pk} {fleet.register.owner.created_at}",
            fleet.standing.status,
            fleet.plan,
        )
        for fleet in fleets
        if fleet.plan
    ]
    match request.GET.get("format", "xlsx"):
        case "xlsx":
            return download(to_xlsx([*before, work_table(works)]), f"Plan, {name}.xlsx")
        case "ics":
            return download(to_icalendar(name, works), f"Plan, {name}.ics")
        case "maximo":
            site = request.GET.get("site", "").strip()[:_LONGEST_SITE]
            return download(_plain_csv(maximo_table(works, site)), f"Maximo, {name}.csv")
        case "atlas":
            return download(_plain_csv(atlas_table(works)), f"Atlas, {name}.csv")
    raise Http404("The formats are xlsx, ics, maximo and atlas.")


def _plain_csv(table: Table) -> bytes:
    """Without Excel's byte-order mark, which an importer may take as part of the first heading."""
    return to_csv(table).removeprefix(codecs.BOM_UTF8)
