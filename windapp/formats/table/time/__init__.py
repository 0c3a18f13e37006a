"""From date and time columns to one stamp for each row."""
