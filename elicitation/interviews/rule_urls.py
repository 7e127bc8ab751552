"""The routes of the two interviews that make rules."""

from elicitation.interviews.frame import interview_path
from elicitation.studies.places import AGEING, MAINTENANCE

urlpatterns = [
    interview_path(AGEING, lambda sheet: {}),
    interview_path(MAINTENANCE, lambda sheet: {}),
]
