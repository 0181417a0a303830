"""The `screen` and `demo` commands."""
