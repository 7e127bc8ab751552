"""`{% load ui %}`: the design system's tags and filters."""

from django import template

from ui.tags import components, documents, fields, figures

register = template.Library()
for family in (components, documents, fields, figures):
    register.tags.update(family.register.tags)
    register.filters.update(family.register.filters)
