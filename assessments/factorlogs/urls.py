from django.urls import path

from assessments.factorlogs import views

app_name = "factorlogs"
urlpatterns = [
    path("studies/<int:study_id>/factors/<int:factor_id>/log/", views.upload, name="upload"),
]
