"""Judging rows against the rules."""
