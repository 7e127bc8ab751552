"""The routes of the two interviews that make rules."""

from elicitation.interviews.frame import interview_path
from elicitation.interviews.rules import ageing, ageing_plots, maintenance, repair_plots, try_a_case
from elicitation.interviews.rules.panels import panel_path
from elicitation.studies.places import AGEING, MAINTENANCE

urlpatterns = [
    interview_path(AGEING, ageing.build),
    interview_path(MAINTENANCE, maintenance.build),
    panel_path("ageing_plots", ageing_plots.build),
    panel_path("repair_plots", repair_plots.build),
    panel_path("try_a_case", try_a_case.build),
]
