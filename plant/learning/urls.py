from django.urls import path

from plant.learning import views

app_name = "learning"
urlpatterns = [
    path("studies/<int:study_id>/learning/", views.page, name="study"),
    path("studies/<int:study_id>/learning/start/", views.start, name="start"),
    path(
        "studies/<int:study_id>/learning/<int:lesson_id>/adopt/", views.adopt_lesson, name="adopt"
    ),
]
