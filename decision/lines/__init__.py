"""From pipe lines on a map to a pipe table."""
