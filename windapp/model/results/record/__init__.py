"""From the record as read to the wind that is analysed."""
