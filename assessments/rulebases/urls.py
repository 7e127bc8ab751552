from django.urls import path

from assessments.rulebases import views

app_name = "rulebases"
urlpatterns = [
    path("studies/<int:study_id>/rule-bases/", views.page, name="page"),
    path("studies/<int:study_id>/rule-bases/download/", views.download_file, name="download"),
    path("studies/<int:study_id>/rule-bases/preview/", views.preview, name="preview"),
    path("studies/<int:study_id>/rule-bases/import/", views.confirm, name="import"),
]
