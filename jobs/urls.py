from django.urls import path

from jobs import views

app_name = "jobs"
urlpatterns = [
    path("jobs/<int:job_id>/events/", views.events, name="events"),
    path("jobs/<int:job_id>/cancel/", views.cancel, name="cancel"),
]
