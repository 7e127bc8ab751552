"""Django's PostgreSQL backend, with a pool that says why it has no connection to give."""
