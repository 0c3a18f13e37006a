"""The site assessment of one dataset, each result with the warnings that must follow it."""
