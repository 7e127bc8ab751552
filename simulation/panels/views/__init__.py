"""The pages on which experts are asked, answer, and are compared."""
