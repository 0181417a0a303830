"""The main calls, for paths as well as tables."""
