"""Dates, workload and exports for the units of a plant."""
