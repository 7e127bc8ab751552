"""What the plan has to ask: the dates of meter readings, and what older findings mean now."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from accounts.access import user_of
from accounts.models import Role
from plant.units.access import register_for
from plant.units.changes import changing
from plant.units.fleets import Fleet
from plant.units.forms.units import MetersForm
from plant.units.matching import MatchingForm
from plant.units.models import Event, Record
from plant.units.modes import modes_of
from plant.units.storing import Arrival, Batch, store_batch
from plant.units.views.frame import posted, render_page
from wearwise.formatting import count
from wearwise.workplan.wording import day_text


@require_http_methods(["GET", "POST"])
def meters(request: HttpRequest, register_id: int) -> HttpResponse:
    register = register_for(request, register_id, Role.ANALYST)
    fleet, last, tags, lines = Fleet(register), {}, {}, []
    for unit, facts in zip(fleet.histories.units, fleet.histories.facts, strict=False):
        records = [record for own in facts.records for record in own]
        if records and facts.timeline and not (facts.timeline.is_dated or unit.retired):
            latest = max(records, key=lambda each: (each.time, each.event == "in_service"))
            last[unit.key], tags[unit.key] = latest.time, unit.tag
            # Only "still in service" says what the meter read when the file was made.
            known = f"{latest.time:.12g}" if latest.event == "in_service" else ""
            lines.append(f"{unit.tag}: {known}")
    if not last:
        messages.info(request, "No unit is waiting for a date.")
        return redirect(register)
    clock = fleet.modes[0].clock
    form = MetersForm(posted(request), last, clock, "\n".join(lines))
    if not form.is_valid():
        return render_page(request, register, "meters", {"form": form, "waiting": len(last)})
    day, readings = form.cleaned_data["date"], form.cleaned_data["readings"]
    common = {"study_id": register.study_id, "event": Event.IN_SERVICE, "date": day}
    arrivals = [
        Arrival(
            tags[key],
            Record(meter=reading, in_operations=clock.kind == "operations", **common),
            None,
        )
        for key, reading in readings.items()
    ]
    source = f"Gave the meter readings of {day_text(day)}"
    store_batch(register, user_of(request), Batch(arrivals), source)
    messages.success(request, f"Dated {count(len(arrivals), 'unit')}.")
    return redirect(register)


@require_http_methods(["GET", "POST"])
def match(request: HttpRequest, register_id: int) -> HttpResponse:
    register = register_for(request, register_id, Role.ANALYST)
    form = MatchingForm(posted(request), register, modes_of(register))
    if not form.questions:
        messages.info(request, "No finding is waiting to be matched.")
        return redirect(register)
    if form.is_valid():
        with changing(register, user_of(request)) as change:
            form.save(change)
        return redirect(register)
    return render_page(request, register, "match", {"form": form})
