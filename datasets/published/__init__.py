"""Leak rates and legal norms, beside their tables."""
