from django.urls import path

from plant.plan import views

app_name = "plan"
urlpatterns = [
    path("projects/<int:project_id>/plan/", views.page, name="project"),
    path("projects/<int:project_id>/plan/download/", views.files, name="download"),
]
