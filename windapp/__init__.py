"""Wind resource assessment."""
