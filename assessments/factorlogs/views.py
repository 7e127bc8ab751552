"""Estimating how a factor varies from an uploaded log."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_http_methods

from accounts.access import user_of
from accounts.models import Role
from assessments.imports.flow import Importer, import_page
from assessments.imports.preview import Options
from elicitation.studies import edits
from elicitation.studies.access import study_for
from elicitation.studies.places import url_of
from elicitation.studies.rows import StudyRows
from wearwise.factorlog import Estimate, columns_for, estimate_from
from wearwise.formatting import count, exact, quantity
from wearwise.readback.wording import describe_process
from wearwise.study.forms import Draft, StudyDocument
from wearwise.tables import Table


class LogOptions(forms.Form):
    time_unit = forms.ChoiceField(
        label="Plain numbers as times count",
        required=False,
        choices=[
            ("", "What the heading says"),
            *((unit, unit.capitalize()) for unit in ("seconds", "minutes", "hours", "days")),
            ("date", "A spreadsheet’s dates"),
        ],
    )


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, study_id: int, factor_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    rows = StudyRows.load(stored)
    position = next((n for n, row in enumerate(rows.factors) if row.pk == factor_id), None)
    if position is None:
        raise Http404("This factor has been deleted.")
    factor, clock = rows.document()["factors"][position], rows.clock
    unit, back = factor.get("unit", ""), url_of(study_id, ("factors", position, "process"))

    def read(table: Table, options: Options) -> Estimate:
        estimate = estimate_from(table, clock, options["time_unit"], unit)
        table.notes += estimate.notes
        logged = estimate.unit
        if logged and unit and logged.casefold() != unit.casefold():
            table.notes.append(
                f"The log is in {logged} and the factor in {unit}; none is converted."
            )
        low, high = factor.get("range") or (None, None)
        if (
            low is not None
            and high is not None
            and (estimate.lowest < low or estimate.highest > high)
        ):
            table.notes.append(
                f"The readings run from {exact(estimate.lowest)} to {exact(estimate.highest)}, "
                "beyond the factor’s range. Such values count as its nearest end."
            )
        return estimate

    def summary(estimate: Estimate) -> list[str]:
        return [
            f"{_extent(estimate)}. “{factor['name']}” "
            f"{describe_process(Draft(estimate.process.model_dump()), unit, clock)}.",
            f"A calendar year of the log counts as {quantity(clock.year, clock.unit, 6)}.",
        ]

    def save(estimate: Estimate, name: str, _: Options) -> str:
        source = f"the log “{name}” ({_extent(estimate)})"
        dumped = estimate.process.model_dump(mode="json")
        # A log has none of the expert's own words to keep beside the numbers.
        process = StudyDocument({key: value for key, value in dumped.items() if value != ""})
        edits.set_process(stored, user_of(request), factor_id, process, source=source)
        messages.success(request, f"Took how “{factor['name']}” varies from {source}.")
        return back

    importer = Importer(
        title=f"Estimate “{factor['name']}” from a log",
        intro="Each row gives a date or an elapsed time, and a reading. The estimate replaces "
        "the present answer, and you can still adjust it.",
        columns=columns_for(factor["name"]),
        read=read,
        summary=summary,
        save=save,
        cancel_url=back,
        options=LogOptions,
        named=False,
        dates=True,
        base="ui/study.html",
        context={"study": stored, "current_tab": "Interviews"},
    )
    return import_page(request, stored.project, importer)


def _extent(estimate: Estimate) -> str:
    span = count(estimate.days, "day")
    if estimate.days < 1:
        span = f"{quantity(estimate.days * 24, 'h')} ({quantity(estimate.days * 86_400, 's', 5)})"
    return f"{count(estimate.readings, 'reading')} over {span}"
