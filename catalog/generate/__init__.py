"""Listing and counting the classes of a family (d, n) without walking its sets."""
