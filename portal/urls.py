from django.conf import settings
from django.urls import include, path

from portal import health, views
from simulation.reports import sharing

urlpatterns = [
    path("", views.home, name="home"),
    path("projects/<int:project_id>/", views.project, name="project"),
    path("projects/<int:project_id>/links/", sharing.links, name="shared_links"),
    path("examples/", views.open_example, name="open_example"),
    path("health/", health.health, name="health"),
    *(path("", include(f"{app}.urls")) for app in settings.WEARWISE_APPS),
]

handler400 = "portal.error_pages.bad_request"
handler500 = "portal.error_pages.server_error"
