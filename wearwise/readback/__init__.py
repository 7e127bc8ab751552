"""Reads a study back to the expert, in sentences and plots."""
