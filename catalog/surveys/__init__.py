"""Passing through a whole family without keeping it: its index, its census, and thresholds."""
