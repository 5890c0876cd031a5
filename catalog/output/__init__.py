"""Results as tables, words and pictures."""
