from django.urls import path

from simulation.reports import adopting, comparing, sharing, views

app_name = "reports"
urlpatterns = [
    path("studies/<int:study_id>/report/", views.latest, name="latest"),
    path("studies/<int:study_id>/report/compare/", comparing.compare, name="compare"),
    path("runs/<int:run_id>/report/", views.detail, name="detail"),
    path("runs/<int:run_id>/report/adopt/", adopting.adopt, name="adopt"),
    path("runs/<int:run_id>/report/approve/", views.approve, name="approve"),
    path("runs/<int:run_id>/report/download/", views.download, name="download"),
    path("runs/<int:run_id>/report/share/", sharing.share, name="share"),
    path("runs/<int:run_id>/report/revoke/", sharing.revoke, name="revoke"),
    path("shared/<str:token>/", sharing.shared, name="shared"),
    path("shared/<str:token>/download/", sharing.shared_download, name="shared_download"),
]
