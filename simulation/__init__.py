"""Runs, reports and robustness analyses of stored studies."""
