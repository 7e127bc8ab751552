"""Reads what people say about times, rates and amounts."""
