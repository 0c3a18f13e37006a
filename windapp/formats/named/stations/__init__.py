"""Airports and national weather services."""
