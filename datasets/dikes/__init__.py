"""Dike profiles, surveys and water levels."""
