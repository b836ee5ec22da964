"""A planner's questions, answered with no database: a design, a timetable, a trade-off."""
