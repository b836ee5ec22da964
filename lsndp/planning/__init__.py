"""A planner's questions, answered with no database: a design, a what-if, a trade-off."""
