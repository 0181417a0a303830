"""Reports on renewal."""
