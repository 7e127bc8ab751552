"""Validation: what makes a study meaningless, and what points at a likely slip."""
