"""Studies: the schema, its validation and its files."""
