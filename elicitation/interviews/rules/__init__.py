"""The two interviews that make rules: ageing and maintenance."""
