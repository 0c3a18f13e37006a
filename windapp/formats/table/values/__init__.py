"""From columns of numbers to channels in SI."""
