"""The list of a study's or an asset's units, with what is due; its files; and its log."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_GET

from elicitation.studies.access import study_for
from plant.assets.access import asset_for
from plant.units.access import register_for, register_of, unless_withheld
from plant.units.downloads import work_download
from plant.units.fleets import Fleet
from plant.units.histories import NO_METER, NO_STATE, WAITS, has_records
from plant.units.lines import browse_lines, lines_of
from plant.units.models import Register
from plant.units.views.frame import render_page
from ui.downloads import download
from ui.lists import PAGE_SIZE
from wearwise.documents import KeyFigure, to_pdf
from wearwise.formatting import number
from wearwise.workplan import wording
from wearwise.workplan.due import SOON
from wearwise.workplan.sheet import inspection_sheet


@require_GET
def of_study(request: HttpRequest, study_id: int) -> HttpResponse:
    return _units_page(request, register_of(study_for(request, study_id)))


@require_GET
def of_asset(request: HttpRequest, asset_id: int) -> HttpResponse:
    register = register_of(asset_for(request, asset_id))
    return _units_page(request, unless_withheld(request, register))


def _units_page(request: HttpRequest, register: Register) -> HttpResponse:
    fleet = Fleet(register)
    lines, left_out = lines_of(fleet), Counter(fleet.histories.left_out.values())
    context: dict[str, Any] = {
        "fleet": fleet,
        "has_units": bool(lines),
        "listed": browse_lines(request, lines),
        "waiting": left_out[WAITS],
        "stateless": left_out[NO_STATE],
        "unplaced": left_out[NO_METER],
        "learnable": list(
            {m.stored.pk: m.stored for m in fleet.modes if has_records(m.stored.pk)}.values()
        ),
    }
    if (plan := fleet.plan) and plan.units:
        overdue = sum(each.overdue for each in plan.units)
        soon = sum(line.is_soon and not line.plan.overdue for line in lines if line.plan)
        ahead = sum(each.risk for each in plan.units)
        undated = sum(each.is_undated for each in plan.units)
        partly = f"Not known for the {undated:,} without dates" if undated else ""
        context |= {
            "instructions": wording.instructions(plan.regime),
            "undated": undated,
            "ungrouped": fleet.groups and sum(u.unit.group not in fleet.groups for u in plan.units),
            "remedies": sum(bool(each.remedies) for each in plan.units),
            "notes": wording.forecast_notes(plan),
            "figures": [
                KeyFigure("Units in service", f"{len(plan.units):,}"),
                KeyFigure("Overdue", f"{overdue:,}", partly),
                KeyFigure(f"Due within {SOON} days", f"{soon:,}", partly),
                KeyFigure("Failures expected", number(ahead, 2), "Before the next visits"),
            ],
        }
    return render_page(request, register, "register", context)


@require_GET
def work(request: HttpRequest, register_id: int) -> HttpResponse:
    fleet = Fleet(register_for(request, register_id))
    return work_download(request, str(fleet.register), [fleet])


@require_GET
def sheet(request: HttpRequest, register_id: int) -> HttpResponse:
    """For the units that the list shows, on all its pages."""
    fleet = Fleet(register_for(request, register_id))
    lines = browse_lines(request, lines_of(fleet)).page.paginator.object_list
    modes = [
        (
            mode.name,
            [(row.name, mode.signs_of(row)) for row in mode.states],
            mode.indicators,
        )
        for mode in fleet.modes
    ]
    units = [
        (line.unit.tag, [line.when_of(mode) for mode in range(len(modes))])
        for line in lines
        if not line.unit.retired
    ]
    document = inspection_sheet(str(fleet.register), modes, units)
    return download(to_pdf(document), f"Inspection sheet, {fleet.register}.pdf")


@require_GET
def log(request: HttpRequest, register_id: int) -> HttpResponse:
    register = register_for(request, register_id)
    page = Paginator(register.log.all(), 2 * PAGE_SIZE).get_page(request.GET.get("page"))
    return render_page(request, register, "log", {"page": page})
