"""One inspection interval that holds up under spread, doubt and a planner's calendar."""
