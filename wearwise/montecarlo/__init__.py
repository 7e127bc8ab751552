"""The Monte Carlo simulation of a study, and the search for its best interval."""
