"""Importing records or a list of units, and undoing an import."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from accounts.access import user_of
from accounts.models import Role
from assessments.imports.flow import Importer, import_page
from plant.units.access import register_for
from plant.units.changes import changing
from plant.units.forms.importing import options_form
from plant.units.models import LogEntry, Register
from plant.units.modes import modes_of
from plant.units.previews import cautions_of, summary_of
from plant.units.reading import UNIT_COLUMNS, read_records, read_units, record_columns
from plant.units.storing import Batch, Sorted, sort_batch, store_batch
from plant.units.views.frame import frame_of
from ui.pages import confirm
from wearwise.formatting import count
from wearwise.tables import Table


@require_http_methods(["GET", "POST"])
def records(request: HttpRequest, register_id: int) -> HttpResponse:
    register = register_for(request, register_id, Role.ANALYST)
    modes = modes_of(register)
    if not modes or not all(mode.study for mode in modes):
        messages.info(
            request,
            "Complete the interviews first: records are read by the study’s states and calendar.",
        )
        return redirect(register)
    return _page(
        request,
        register,
        partial(read_records, register, modes),
        title="Import records",
        intro="Give the unit, the date or running hours, and the state or reading that was found: "
        "a row for each inspection, or a column for each date. Units that are new are added. "
        "What is there already is left as it is.",
        columns=record_columns(register, modes),
        options=options_form(register, modes),
    )


@require_http_methods(["GET", "POST"])
def units(request: HttpRequest, register_id: int) -> HttpResponse:
    register = register_for(request, register_id, Role.ANALYST)
    modes = modes_of(register)
    return _page(
        request,
        register,
        partial(read_units, register, modes),
        title="Import a list of units",
        intro="Give a row for each unit: its tag and, where known, the dates of its "
        "installation and its last inspection, and its group.",
        columns=UNIT_COLUMNS,
        options=options_form(register, modes, of_records=False),
    )


def _page(request: HttpRequest, register: Register, reader: Any, **settings: Any) -> HttpResponse:
    def read(table: Table, options: dict[str, Any]) -> tuple[Batch, Sorted]:
        batch = reader(table, options)
        result = sort_batch(register, batch)
        table.notes += cautions_of(register, result)
        return batch, result

    def save(value: tuple[Batch, Sorted], name: str, _: object) -> str:
        result = store_batch(register, user_of(request), value[0], f"Imported “{name}”")
        if result.is_empty:
            messages.info(request, "Nothing was added: all of it was there already.")
        else:
            messages.success(request, f"Imported {result}.")
        return register.get_absolute_url()

    frame = frame_of(register)
    importer = Importer(
        read=read,
        summary=lambda value: summary_of(value[1]),
        is_empty=lambda value: value[1].is_empty,
        save=save,
        cancel_url=register.get_absolute_url(),
        named=False,
        dates=True,
        base=frame["layout"],
        context=frame,
        **settings,
    )
    return import_page(request, register.project, importer)


@require_http_methods(["GET", "POST"])
def undo(request: HttpRequest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(LogEntry, pk=entry_id)
    register = register_for(request, entry.register_id, Role.ANALYST)
    log_url = reverse("units:log", args=[register.pk])
    if request.method == "POST" or not entry.is_import:
        with changing(register, user_of(request)) as change:
            if register.log.filter(pk=entry.pk, is_import=True).exists():
                change.undo_import(entry)
        return redirect(log_url)
    frame = frame_of(register)
    return confirm(
        request,
        title="Undo this import?",
        question=f"{entry}.",
        consequences=[
            f"Its {count(entry.records.count(), 'record')} will be deleted, with any corrections.",
            "The units that it added go too, unless something else was recorded for them.",
            "You can then import the file again.",
        ],
        button="Undo the import",
        cancel_url=log_url,
        layout=frame["layout"],
        context=frame,
    )
