"""Plots on screen. Only these modules import pyqtgraph."""
