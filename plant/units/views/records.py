"""Entering, correcting and withdrawing records."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_POST

from accounts.access import user_of
from plant.units.access import RECORDERS, unit_for
from plant.units.changes import changing
from plant.units.describing import Describer
from plant.units.fleets import Fleet
from plant.units.forms.inspection import InspectionForm
from plant.units.forms.records import RecordForm
from plant.units.lines import lines_of
from plant.units.models import Record, Unit
from plant.units.modes import Mode, modes_of
from plant.units.storing import Arrival, name_states
from plant.units.views.frame import posted, render_page


@require_http_methods(["GET", "POST"])
def inspect(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = unit_for(request, unit_id, *RECORDERS)
    form = InspectionForm(posted(request), unit, _modes(unit))
    if form.is_valid():
        _enter(request, unit, form.modes, form.arrivals)
        return redirect(unit.register)
    [line] = lines_of(Fleet(unit.register, only=unit))
    sections = [(each, line.when_of(mode)) for mode, each in enumerate(form.sections())]
    context = {"unit": unit, "form": form, "sections": sections}
    return render_page(request, unit.register, "inspect", context)


@require_http_methods(["GET", "POST"])
def add(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = unit_for(request, unit_id, *RECORDERS)
    form = RecordForm(posted(request), unit, _modes(unit))
    form.initial.update({key: request.GET[key] for key in ("event", "mode") if key in request.GET})
    if form.is_valid():
        _enter(request, unit, form.modes, [form.arrival])
        return redirect(unit)
    return render_page(request, unit.register, "record", {"unit": unit, "form": form})


def _enter(request: HttpRequest, unit: Unit, modes: list[Mode], arrivals: list[Arrival]) -> None:
    """A form that is sent twice, as over a poor connection, is stored once."""
    with changing(unit.register, user_of(request)) as change:
        name_states(arrivals)
        describe = Describer(modes).sentence
        stored = {describe(each) for each in unit.records.filter(withdrawn=False)}
        new = [each.record for each in arrivals if describe(each.record) not in stored]
        if new:
            said = "; ".join(map(describe, new))
            change.add_records(new, change.log(f"Recorded for “{unit}”: {said}", unit))
    if not new:
        messages.info(request, f"That was recorded for {unit} already.")
        return
    [line] = lines_of(Fleet(unit.register, only=unit))
    coming = f" Due next, {line.when}: {line.work}." if line.work else ""
    messages.success(request, f"Recorded for {unit}: {said}.{coming}")


@require_http_methods(["GET", "POST"])
def correct(request: HttpRequest, record_id: int) -> HttpResponse:
    record = _record_for(request, record_id)
    unit = record.unit
    form = RecordForm(posted(request), unit, _modes(unit), record)
    if record.study_id and form.mode is None:
        messages.info(
            request, "The asset no longer has that record’s mode, so it cannot be corrected."
        )
        return redirect(unit)
    if form.is_valid():
        with changing(unit.register, user_of(request)) as change:
            name_states([form.arrival])
            corrected, describe = form.arrival.record, Describer(form.modes).sentence
            if (before := describe(record)) != (after := describe(corrected)):
                change.correct(record, corrected, f"Corrected “{unit}” from: {before}; to: {after}")
        return redirect(unit)
    context = {"unit": unit, "form": form, "record": record}
    return render_page(request, unit.register, "record", context)


@require_POST
def withdraw(request: HttpRequest, record_id: int) -> HttpResponse:
    """A withdrawn record is kept, counts for nothing, and is not imported again."""
    record = _record_for(request, record_id)
    unit, withdrawn = record.unit, "restore" not in request.POST
    with changing(unit.register, user_of(request)) as change:
        if (
            unit.records.filter(pk=record.pk)
            .exclude(withdrawn=withdrawn)
            .update(withdrawn=withdrawn)
        ):
            said = Describer(modes_of(unit.register)).sentence(record)
            change.log(f"{'Withdrew' if withdrawn else 'Restored'} for “{unit}”: {said}", unit)
    return redirect(unit)


def _record_for(request: HttpRequest, record_id: int) -> Record:
    record = get_object_or_404(Record, pk=record_id)
    record.unit = unit_for(request, record.unit_id, *RECORDERS)
    return record


def _modes(unit: Unit) -> list[Mode]:
    if modes := modes_of(unit.register):
        return modes
    raise Http404("The asset has no modes to record anything about.")
