"""Time series as such: their calendar, their coverage, and averaging to a longer step."""
