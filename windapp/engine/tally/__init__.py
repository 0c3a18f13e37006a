"""Speeds reduced to counts by period, which is all that an estimator needs."""
