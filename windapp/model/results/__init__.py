"""Every number that the app shows, as cached functions of an `Analysis`."""
