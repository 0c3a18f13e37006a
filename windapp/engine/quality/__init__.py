"""The automatic quality rules. They mark spans of rows, and never change a measurement."""
