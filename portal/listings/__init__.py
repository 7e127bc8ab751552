"""Lists of studies, what waits for each person, and the mail that says so."""
