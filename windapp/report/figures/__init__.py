"""Plots on paper, drawn by matplotlib."""
