"""A template tag for a study's overview, which may not import the layers above it."""

from django import template

from elicitation.studies.models import StoredStudy
from portal.listings.studies import StudySummary, summarise

register = template.Library()


@register.simple_tag
def summary_of(study: StoredStudy) -> StudySummary | None:
    return next(iter(summarise([study])), None)
