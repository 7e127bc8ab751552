from django.urls import path

from simulation.runs import views

app_name = "runs"
urlpatterns = [
    path("studies/<int:study_id>/runs/", views.run_list, name="list"),
    path("studies/<int:study_id>/runs/start/", views.start, name="start"),
    path("runs/<int:run_id>/", views.detail, name="detail"),
    path("runs/<int:run_id>/delete/", views.delete, name="delete"),
]
