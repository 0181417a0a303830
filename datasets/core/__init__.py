"""Types, messages and file handling that everything uses."""
