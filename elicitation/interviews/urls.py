from django.urls import path

from elicitation.interviews import factors, parameters, preview, primer, rule_urls, states
from elicitation.interviews.frame import interview_path
from elicitation.studies.places import FACTORS, PARAMETERS, PRIMER, STATES

app_name = "interviews"

urlpatterns = [
    interview_path(PRIMER, primer.build),
    interview_path(STATES, states.build),
    interview_path(FACTORS, factors.build),
    *rule_urls.urlpatterns,
    interview_path(PARAMETERS, parameters.build),
    path("studies/<int:study_id>/preview/", preview.preview, name="preview"),
]
