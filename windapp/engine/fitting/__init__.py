"""Fitting, scoring and ranking, and the figures that follow from a fit."""
