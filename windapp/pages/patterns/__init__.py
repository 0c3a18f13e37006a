"""How the wind varies with the month, the year, the hour and the direction."""
