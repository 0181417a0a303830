"""A water utility's own records: mains, breaks and networks."""
