"""Checking evidence, with no trust in how it was found. Nothing here imports a solver."""
