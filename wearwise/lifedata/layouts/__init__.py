"""The layouts in which people keep life data, each turned into the same rows."""
