"""Dialogs, which are for choices only."""
