"""The pages of units and their records."""
