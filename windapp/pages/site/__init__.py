"""The Site, Long term and Yield tabs."""
