"""The template tags that `{% load ui %}` brings, a module for each family."""
