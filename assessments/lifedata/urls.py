from django.urls import path

from assessments.lifedata import use, views

app_name = "lifedata"
urlpatterns = [
    path("projects/<int:project_id>/life-data/", views.index, name="list"),
    path("projects/<int:project_id>/life-data/new/", views.create, name="create"),
    path("projects/<int:project_id>/life-data/import/", views.upload, name="import"),
    path("life-data/<int:data_set_id>/", views.fits, name="fits"),
    path("life-data/<int:data_set_id>/fuzzy/", views.fuzzy, name="fuzzy"),
    path("life-data/<int:data_set_id>/use/", use.use, name="use"),
    path("life-data/<int:data_set_id>/rows/", views.rows, name="rows"),
    path("life-data/<int:data_set_id>/rename/", views.rename, name="rename"),
    path("life-data/<int:data_set_id>/delete/", views.delete, name="delete"),
    path("life-data/<int:data_set_id>/download.<slug:extension>", views.download, name="download"),
]
