"""Adding units, and one unit's page."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_GET, require_http_methods

from accounts.access import user_of
from accounts.models import Role
from assessments.imports.flow import begin_with
from plant.units.access import register_for, unit_for
from plant.units.changes import changing, units_by_key
from plant.units.describing import Describer
from plant.units.fleets import Fleet
from plant.units.forms.units import AddUnitsForm, UnitForm
from plant.units.lines import lines_of
from plant.units.models import Record
from plant.units.views.frame import frame_of, posted, render_page
from ui.pages import confirm
from wearwise.documents import colour
from wearwise.errors import InputError
from wearwise.formatting import count, listing
from wearwise.workplan import wording

_NAMED_IN_THE_LOG = 5


@require_http_methods(["GET", "POST"])
def add(request: HttpRequest, register_id: int) -> HttpResponse:
    register = register_for(request, register_id, Role.ANALYST)
    if "\t" in (pasted := request.POST.get("tags", "")).strip():
        address = reverse("units:import_units", args=[register.pk])
        if preview := begin_with(request, register.project, address, pasted):
            return preview
    groups = Fleet(register).groups
    if request.method == "GET":
        return render_page(request, register, "add", {"form": AddUnitsForm(None, groups, {})})
    with changing(register, user_of(request)) as change:
        form = AddUnitsForm(request.POST, groups, units_by_key(register))
        if not form.is_valid():
            return render_page(request, register, "add", {"form": form})
        tags, days = form.cleaned_data["tags"], form.days()
        added = count(len(tags), "unit") if len(tags) > _NAMED_IN_THE_LOG else listing(tags)
        dated = (f", {event.label.lower()} on {wording.day_text(days[event])}" for event in days)
        entry = change.log(f"Added {added}{''.join(dated)}")
        units = change.add_units(dict.fromkeys(tags, form.cleaned_data.get("group", "")), entry)
        records = [
            Record(unit=unit, study_id=register.study_id, event=event, date=day)
            for unit in units
            for event, day in days.items()
        ]
        change.add_records(records, entry)
    messages.success(request, f"Added {added}.")
    return redirect(register)


@require_GET
def detail(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = unit_for(request, unit_id)
    fleet = Fleet(unit.register, only=unit)
    [line] = lines_of(fleet)
    context: dict[str, Any] = {
        "unit": unit,
        "line": line,
        "records": Describer(fleet.modes).rows(unit, fleet.histories),
        "log": unit.log.all(),
        "left_out": fleet.histories.left_out,
        "has_modes": bool(fleet.modes),
    }
    if line.plan and fleet.plan:
        regime = fleet.plan.regime
        context["tasks"] = [
            (wording.when_text(regime, task), wording.work_text(regime, line.plan, [task]))
            for task in line.plan.tasks
        ]
        context["chances"] = [
            (
                duty.name,
                [
                    (name, wording.chance_text(chance), colour(place))
                    for place, (name, chance) in enumerate(
                        zip(duty.state_names, chances, strict=True)
                    )
                ],
            )
            for duty, chances in zip(regime.duties, line.plan.chances, strict=True)
        ]
    return render_page(request, unit.register, "unit", context)


@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = unit_for(request, unit_id, Role.ANALYST)
    form = UnitForm(posted(request), unit, Fleet(unit.register).groups)
    if form.is_valid():
        given = form.cleaned_data
        try:
            with changing(unit.register, user_of(request)) as change:
                change.edit_unit(unit, given["tag"], given.get("group", ""), given["retired"])
            return redirect(unit)
        except InputError as error:
            form.add_error("tag", str(error))
    return render_page(request, unit.register, "edit_unit", {"unit": unit, "form": form})


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = unit_for(request, unit_id, Role.ANALYST)
    if request.method == "POST":
        with changing(unit.register, user_of(request)) as change:
            change.delete_unit(unit)
        return redirect(unit.register)
    frame = frame_of(unit.register)
    return confirm(
        request,
        title=f"Delete {unit}?",
        question=f"The unit and its {count(unit.records.count(), 'record')} are deleted for good. "
        "If it only left the plant, mark it as out of service: its records then still count.",
        cancel_url=unit.get_absolute_url(),
        layout=frame["layout"],
        context=frame,
    )
