from django.urls import path

from assessments.fmsa.views import editing, results, worksheets

app_name = "fmsa"
urlpatterns = [
    path("projects/<int:project_id>/fmsa/", worksheets.index, name="list"),
    path("projects/<int:project_id>/fmsa/new/", worksheets.create, name="create"),
    path("projects/<int:project_id>/fmsa/import/", worksheets.upload, name="import"),
    path("fmsa/<int:worksheet_id>/", editing.worksheet, name="worksheet"),
    path("fmsa/<int:worksheet_id>/ranking/", results.ranking, name="ranking"),
    path("fmsa/<int:worksheet_id>/sets/", results.sets, name="sets"),
    path("fmsa/<int:worksheet_id>/shapes/", results.shapes, name="shapes"),
    path("fmsa/<int:worksheet_id>/compare/", results.compare, name="compare"),
    path("fmsa/<int:worksheet_id>/rename/", worksheets.rename, name="rename"),
    path("fmsa/<int:worksheet_id>/delete/", worksheets.delete, name="delete"),
    path("fmsa/<int:worksheet_id>/download.<slug:extension>", worksheets.download, name="download"),
    path("fmsa/<int:worksheet_id>/rows/", editing.add_row, name="add_row"),
    path("fmsa/rows/<int:row_id>/", editing.save_cell, name="save_cell"),
    path("fmsa/rows/<int:row_id>/delete/", editing.delete_row, name="delete_row"),
    path("fmsa/rows/<int:row_id>/study/", editing.start_study, name="start_study"),
]
