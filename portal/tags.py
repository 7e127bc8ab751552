"""Lets a study's overview show its standing, which comes from the layers above it."""

from django import template

from elicitation.studies.models import StoredStudy
from portal.listings.studies import StudySummary, summarise

register = template.Library()


@register.simple_tag
def summary_of(study: StoredStudy) -> StudySummary | None:
    return next(iter(summarise([study])), None)
