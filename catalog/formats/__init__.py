"""Notation in; tables, files and pictures out."""
