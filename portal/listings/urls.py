from django.urls import path

from portal.listings import projects

app_name = "listings"
urlpatterns = [path("projects/", projects.projects, name="projects")]
