"""The SQLite file and nothing else: its schema, and opening, reading and changing it."""
