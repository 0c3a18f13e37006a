"""Ways to estimate a distribution from a tally. Importing them needs NumPy alone."""
