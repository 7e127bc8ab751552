"""Sets of life data: importing and managing them, and reading their fits."""

from dataclasses import replace

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import project_for, user_of
from accounts.models import Role
from assessments import pages
from assessments.base import assessment_for
from assessments.imports.flow import Importer, import_page
from assessments.imports.preview import Options
from assessments.lifedata.forms import HoursForm, ImportOptions, answers_of
from assessments.lifedata.frame import LIFE_DATA, data_set_for, render_page
from assessments.lifedata.models import DataSet, create_data_set
from wearwise.documents import tables_of, to_csv, to_pdf, to_xlsx
from wearwise.lifedata import LifeData, report
from wearwise.lifedata.columns import COLUMNS
from wearwise.lifedata.examples import MOTORS, MOTORS_SOURCE, invented_motors
from wearwise.lifedata.fuzzy import MODELS, PAPER_HOURS
from wearwise.lifedata.reading import life_data_of
from wearwise.tables import Table
from wearwise.text import quoted


@require_GET
def index(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    return pages.list_page(
        request,
        project,
        LIFE_DATA,
        DataSet.objects.filter(project=project).defer("content"),
        describe=lambda data_set: data_set.summary,
        examples={"motors": MOTORS},
    )


@require_POST
def create(request: HttpRequest, project_id: int) -> HttpResponse:
    """Create the example data set. All other data come by import."""
    project, user = project_for(request, project_id, Role.ANALYST), user_of(request)
    data = invented_motors()
    return redirect(create_data_set(project, user, MOTORS, data, MOTORS_SOURCE, PAPER_HOURS))


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, project_id: int) -> HttpResponse:
    project, user = project_for(request, project_id, Role.ANALYST), user_of(request)
    importer = Importer(
        title="Import life data",
        intro="Give how long each unit ran, and whether it failed or was suspended (still working "
        "when last seen). What inspections found will do too: the ages when last seen working and "
        "when found failed, or the failures in each period.",
        columns=COLUMNS,
        read=_read,
        summary=lambda data: [f"{data.summary()}."],
        save=lambda data, name, _: create_data_set(project, user, name, data).get_absolute_url(),
        cancel_url=LIFE_DATA.url("list", project.pk),
        options=ImportOptions,
    )
    return import_page(request, project, importer)


def _read(table: Table, options: Options) -> LifeData:
    data = life_data_of(table, answers=answers_of(options))
    data.unit = options["unit"] or data.unit
    return data


@require_GET
def fits(request: HttpRequest, data_set_id: int) -> HttpResponse:
    data_set = data_set_for(request, data_set_id)
    blocks = report.fit_blocks(data_set.data, data_set.fits)
    if any(data_set.data.modes):
        blocks.insert(2, report.modes_table(data_set.data, report.fits_by_mode(data_set.data)))
    return render_page(request, data_set, "fits", {"blocks": blocks})


@require_http_methods(["GET", "POST"])
def fuzzy(request: HttpRequest, data_set_id: int) -> HttpResponse:
    saving = request.method == "POST"
    data_set = data_set_for(request, data_set_id, *[Role.ANALYST] * saving)
    initial = dict(zip(HoursForm.base_fields, map(float, data_set.hours or ()), strict=False))
    form = HoursForm(request.POST if saving else None, initial=initial)
    if form.is_valid():
        data_set.running_hours = form.hours()
        data_set.save(update_fields=["running_hours", "updated"])
        return redirect(request.get_full_path())
    model = next((each for each in MODELS if each == request.GET.get("model")), MODELS[1])
    blocks = data_set.hours and report.fuzzy_blocks(data_set.fits, data_set.hours, model)
    context = {"form": form, "models": MODELS, "model": model, "blocks": blocks}
    return render_page(request, data_set, "fuzzy", context)


@require_GET
def rows(request: HttpRequest, data_set_id: int) -> HttpResponse:
    data_set = data_set_for(request, data_set_id)
    table = report.data_table(data_set.data)
    page, summary = pages.page_of(request, table.rows), data_set.data.summary()
    context = {"page": page, "rows": replace(table, title=summary, rows=list(page))}
    return render_page(request, data_set, "rows", context)


@require_POST
def rename(request: HttpRequest, data_set_id: int) -> HttpResponse:
    return pages.rename(request, assessment_for(request, DataSet, data_set_id, Role.ANALYST))


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, data_set_id: int) -> HttpResponse:
    data_set = assessment_for(request, DataSet, data_set_id, Role.ANALYST)
    if request.method == "POST":
        for check in data_set.checks.all():
            check.withdraw(user_of(request))
    checked = [
        f"The report of {quoted(check.study.name)} loses its reality check against these data."
        for check in data_set.checks.select_related("study")
    ]
    return pages.delete_page(request, LIFE_DATA, data_set, checked)


@require_GET
def download(request: HttpRequest, data_set_id: int, extension: str) -> HttpResponse:
    data_set = data_set_for(request, data_set_id)
    data = data_set.data
    document = report.document(data_set.title, data, data_set.fits, data_set.hours, data_set.source)
    writers = {
        "pdf": lambda: to_pdf(document),
        "xlsx": lambda: to_xlsx([report.data_table(data), *tables_of(document)]),
        "csv": lambda: to_csv(report.data_table(data)),
    }
    if extension not in writers:
        raise Http404
    return pages.download(data_set, extension, writers[extension]())
