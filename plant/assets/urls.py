from django.urls import path

from plant.assets.views import asset, creation, runs

app_name = "assets"
urlpatterns = [
    path("projects/<int:project_id>/assets/", creation.index, name="list"),
    path("projects/<int:project_id>/assets/new/", creation.create, name="create"),
    path("fmsa/<int:worksheet_id>/asset/", creation.from_worksheet, name="from_worksheet"),
    path("assets/<int:asset_id>/", asset.overview, name="overview"),
    path("assets/<int:asset_id>/edit/", asset.edit, name="edit"),
    path("assets/<int:asset_id>/export/", asset.export, name="export"),
    path("assets/<int:asset_id>/delete/", asset.delete, name="delete"),
    path("assets/<int:asset_id>/history/", asset.history, name="history"),
    path("assets/<int:asset_id>/history/<int:revision>/restore/", asset.restore, name="restore"),
    path("assets/<int:asset_id>/runs/", runs.run_list, name="runs"),
    path("assets/<int:asset_id>/runs/start/", runs.start, name="run_start"),
    path("assets/<int:asset_id>/report/", runs.latest_report, name="report"),
    path("asset-runs/<int:asset_run_id>/", runs.detail, name="run"),
    path("asset-runs/<int:asset_run_id>/file/", runs.run_file, name="run_file"),
    path("asset-runs/<int:asset_run_id>/delete/", runs.delete, name="run_delete"),
    path("asset-runs/<int:asset_run_id>/report/", runs.report, name="report_detail"),
    path("asset-runs/<int:asset_run_id>/report/approve/", runs.approve, name="report_approve"),
    path("asset-runs/<int:asset_run_id>/report/download/", runs.download, name="report_download"),
    path("asset-runs/<int:asset_run_id>/report/share/", runs.share, name="report_share"),
    path("asset-runs/<int:asset_run_id>/report/revoke/", runs.revoke, name="report_revoke"),
]
