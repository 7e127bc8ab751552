"""Inspection records, and how a table of them is read."""
