"""Loggers on masts and small stations, and lidars."""
