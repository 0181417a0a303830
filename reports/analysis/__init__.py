"""The report of the full analysis."""
