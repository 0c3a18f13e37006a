"""The one reader of tables, and the guesser of whatever a format's facts leave open."""
