"""The database, which is the one truth about scenarios, jobs and schedules."""
