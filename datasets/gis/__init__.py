"""Map layers and drawings."""
