from django.urls import path

from elicitation.studies.views import creation, history, study, words

app_name = "studies"

urlpatterns = [
    path("projects/<int:project_id>/studies/new/", creation.create, name="create"),
    path("studies/<int:study_id>/", study.overview, name="overview"),
    path("studies/<int:study_id>/export/", study.export, name="export"),
    path("studies/<int:study_id>/duplicate/", creation.duplicate, name="duplicate"),
    path("studies/<int:study_id>/delete/", study.delete, name="delete"),
    path("studies/<int:study_id>/words/", words.words, name="words"),
    path("studies/<int:study_id>/history/", history.history, name="history"),
    path("studies/<int:study_id>/versions/", history.versions, name="versions"),
    path("studies/<int:study_id>/versions/compare/", history.compare, name="compare"),
    path(
        "studies/<int:study_id>/versions/<int:version_id>/restore/", history.restore, name="restore"
    ),
]
