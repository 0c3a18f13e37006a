"""Reanalyses, models, typical years and binned climates."""
