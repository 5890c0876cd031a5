"""What a catalogue says: lookups, lists, verdicts and queries, stored or computed."""
