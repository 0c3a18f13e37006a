"""Distributions of wind speed. Each holds the parameters of one period or of many."""
