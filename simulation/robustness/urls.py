from django.urls import path

from simulation.robustness import views

app_name = "robustness"
urlpatterns = [
    path("studies/<int:study_id>/robustness/", views.page, name="page"),
    path("studies/<int:study_id>/robustness/start/", views.start, name="start"),
    path("runs/<int:run_id>/robustness/", views.detail, name="detail"),
]
