from assessments.fmsa.models import create_worksheet
from plant.assets.reporting import approval_form, approve
from plant.assets.testing import finished_asset_run, small_asset
from simulation.reports.models import ShareLink
from tests.routes import ANALYST, MANAGER, MEMBERS, Route
from wearwise.fmsa import Row

ROUTES = [
    Route("assets:list", get=MEMBERS),
    Route("assets:create", get=ANALYST, post=ANALYST),
    Route("assets:from_worksheet", get=ANALYST, post=ANALYST),
    Route("assets:overview", get=MEMBERS),
    Route("assets:edit", get=ANALYST, post=ANALYST),
    Route("assets:export", get=MEMBERS),
    Route("assets:delete", get=ANALYST, post=ANALYST),
    Route("assets:history", get=MEMBERS),
    Route("assets:restore", post=ANALYST),
    Route("assets:runs", get=MEMBERS),
    Route("assets:run_start", post=ANALYST),
    Route("assets:report", get=MEMBERS),
    Route("assets:run", get=MEMBERS),
    Route("assets:run_file", get=MEMBERS),
    Route("assets:run_delete", get=ANALYST, post=ANALYST),
    Route("assets:report_detail", get=MEMBERS),
    Route("assets:report_approve", post=MANAGER),
    Route("assets:report_download", get=MEMBERS, query={"format": "csv"}),
    Route("assets:report_share", post=ANALYST | MANAGER),
    Route("assets:report_revoke", post=ANALYST | MANAGER),
]


def valid_form(run):
    form = approval_form(run, run.advice.plan, {"choice": "0"})
    assert form.is_valid()
    return form


def arguments(world):
    asset = small_asset(world.project, world.analyst)
    run = finished_asset_run(asset, world.analyst)
    approve(run, valid_form(run), world.manager)
    ShareLink.objects.create(job=run.job, subject=asset.name, created_by=world.analyst)
    rows = [Row(component="Pump", failure_mode="Leak")]
    sheet = create_worksheet(world.project, world.analyst, "Pump", rows)
    return {"asset_id": asset.pk, "asset_run_id": run.pk, "worksheet_id": sheet.pk, "revision": 1}
