"""Files in and out: a module for each format, and the guesser for plain tables."""
