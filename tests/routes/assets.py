from assessments.fmsa.models import create_worksheet
from plant.assets.testing import finished_asset_run, small_asset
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


def arguments(world):
    asset = small_asset(world.project, world.analyst)
    run = finished_asset_run(asset, world.analyst)
    rows = [Row(component="Pump", failure_mode="Leak")]
    sheet = create_worksheet(world.project, world.analyst, "Pump", rows)
    return {"asset_id": asset.pk, "asset_run_id": run.pk, "worksheet_id": sheet.pk, "revision": 1}
