"""Several ways of wearing out that stop together, and the plan of their stops."""
