"""The routes of the two interviews that make rules."""

from django.urls import path

from elicitation.interviews.frame import interview_path
from elicitation.interviews.rules import ageing, ageing_plots, maintenance, repair_plots, try_a_case
from elicitation.studies.places import AGEING, MAINTENANCE

urlpatterns = [
    interview_path(AGEING, ageing.build),
    interview_path(MAINTENANCE, maintenance.build),
    path("studies/<int:study_id>/ageing-plots/", ageing_plots.panel, name="ageing_plots"),
    path("studies/<int:study_id>/repair-plots/", repair_plots.panel, name="repair_plots"),
    path("studies/<int:study_id>/try-a-case/", try_a_case.panel, name="try_a_case"),
]
