from django.urls import path

from plant.units.views import importing, records, register, settling, units

app_name = "units"
urlpatterns = [
    path("studies/<int:study_id>/units/", register.of_study, name="study"),
    path("assets/<int:asset_id>/units/", register.of_asset, name="asset"),
    path("fleets/<int:register_id>/work/", register.work, name="work"),
    path("fleets/<int:register_id>/sheet/", register.sheet, name="sheet"),
    path("fleets/<int:register_id>/log/", register.log, name="log"),
    path("fleets/<int:register_id>/add/", units.add, name="add"),
    path("fleets/<int:register_id>/import/", importing.records, name="import"),
    path("fleets/<int:register_id>/import-units/", importing.units, name="import_units"),
    path("fleets/<int:register_id>/meters/", settling.meters, name="meters"),
    path("fleets/<int:register_id>/match/", settling.match, name="match"),
    path("unit-imports/<int:entry_id>/undo/", importing.undo, name="undo"),
    path("units/<int:unit_id>/", units.detail, name="unit"),
    path("units/<int:unit_id>/edit/", units.edit, name="edit"),
    path("units/<int:unit_id>/delete/", units.delete, name="delete"),
    path("units/<int:unit_id>/inspect/", records.inspect, name="inspect"),
    path("units/<int:unit_id>/record/", records.add, name="record"),
    path("records/<int:record_id>/", records.correct, name="correct"),
    path("records/<int:record_id>/withdraw/", records.withdraw, name="withdraw"),
]
