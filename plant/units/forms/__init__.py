"""The forms for units and their records."""
