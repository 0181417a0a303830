"""Figures, with no knowledge of any one report."""
