"""Craters, the zones that they must spare, and the chance of each failure mechanism."""
