"""What to do with a VB: remedies, advice and the order of work."""
