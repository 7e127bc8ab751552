"""What inspection records add to an expert's answers."""
