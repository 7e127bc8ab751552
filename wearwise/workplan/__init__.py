"""The plan for a plant: what is due for each unit, the coming years, and files to hand over."""
