"""From one study to a plant: assets, units and their records, and the plan of work."""
