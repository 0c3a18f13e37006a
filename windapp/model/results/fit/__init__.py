"""Distributions fitted to the wind, by period."""
