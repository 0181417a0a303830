"""The commands that look at one thing: pipes, dikes, a crater, a slope, or the full analysis."""
