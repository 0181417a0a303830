"""Where the pipes lie: the map, and the strip along the trajectory."""
