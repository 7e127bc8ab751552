"""Inspection intervals from an expert's knowledge: the library, free of Django."""

__version__ = "1.1.0"
