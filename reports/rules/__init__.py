"""A rule file on paper."""
