"""Dikes ready for analysis: drawn up from a few numbers, or read from a user's own files."""
