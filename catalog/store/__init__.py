"""The SQLite file: its schema, and opening, reading, writing and verifying it."""
