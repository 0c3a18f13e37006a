"""All open datasets, side by side."""
