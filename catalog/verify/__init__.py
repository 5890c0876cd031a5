"""Auditing a catalogue file."""
