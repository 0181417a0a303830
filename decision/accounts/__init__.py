"""What is said of each row: its reason, its next step, its path and its JSON."""
