"""Reports on valve sections."""
