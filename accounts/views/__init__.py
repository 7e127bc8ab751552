"""Pages for logging in, joining, and managing a project and its people."""
