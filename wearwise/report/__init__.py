"""The manager's report."""
