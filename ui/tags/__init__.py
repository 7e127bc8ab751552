"""The template tags of `{% load ui %}`, grouped by subject."""
